/* SPDX-License-Identifier: GPL-2.0-only */
#undef TRACE_SYSTEM
#define TRACE_SYSTEM jedec_nor

#if !defined(_TRACE_JEDEC_NOR_H) || defined(TRACE_HEADER_MULTI_READ)
#define _TRACE_JEDEC_NOR_H

#include <linux/string.h>
#include <linux/tracepoint.h>

DECLARE_EVENT_CLASS(jedec_nor_op,
	TP_PROTO(const char *name, u32 addr, u32 len, int result),
	TP_ARGS(name, addr, len, result),

	TP_STRUCT__entry(
		__array(char, name, 32)
		__field(u32, addr)
		__field(u32, len)
		__field(int, result)
	),

	TP_fast_assign(
		strscpy_pad(__entry->name, name, sizeof(__entry->name));
		__entry->addr = addr;
		__entry->len = len;
		__entry->result = result;
	),

	TP_printk("%s addr=0x%x len=0x%x result=%d",
		  __entry->name, __entry->addr, __entry->len, __entry->result)
);

#define DEFINE_JEDEC_NOR_EVENT(event)					\
DEFINE_EVENT(jedec_nor_op, event,					\
	TP_PROTO(const char *name, u32 addr, u32 len, int result),	\
	TP_ARGS(name, addr, len, result))

DEFINE_JEDEC_NOR_EVENT(jedec_nor_program);
DEFINE_JEDEC_NOR_EVENT(jedec_nor_erase_start);
DEFINE_JEDEC_NOR_EVENT(jedec_nor_erase_end);
DEFINE_JEDEC_NOR_EVENT(jedec_nor_suspend);
DEFINE_JEDEC_NOR_EVENT(jedec_nor_resume);

/* The changes of state that are not those of an erase. */
TRACE_EVENT(jedec_nor_state,
	TP_PROTO(const char *name, u32 addr, const char *from, const char *to),
	TP_ARGS(name, addr, from, to),

	TP_STRUCT__entry(
		__array(char, name, 32)
		__field(u32, addr)
		__array(char, from, 10)
		__array(char, to, 10)
	),

	TP_fast_assign(
		strscpy_pad(__entry->name, name, sizeof(__entry->name));
		__entry->addr = addr;
		strscpy_pad(__entry->from, from, sizeof(__entry->from));
		strscpy_pad(__entry->to, to, sizeof(__entry->to));
	),

	TP_printk("%s addr=0x%x %s -> %s",
		  __entry->name, __entry->addr, __entry->from, __entry->to)
);

#endif /* _TRACE_JEDEC_NOR_H */

#include <trace/define_trace.h>
