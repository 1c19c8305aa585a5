// SPDX-License-Identifier: GPL-2.0-only
/* Turning a devicetree node into a map and a board description. */

#include <linux/device.h>
#include <linux/gpio/consumer.h>
#include <linux/mtd/cfi_endian.h>
#include <linux/property.h>
#include <linux/string.h>

#include "frontends.h"

static int jnor_bad_property(struct device *dev, const char *name, const char *flaw)
{
	dev_err(dev, "%s %s\n", name, flaw);

	return -EINVAL;
}

/* Leaves @value alone if the property is absent. */
static int jnor_read_number(struct device *dev, const char *name, u32 *value,
			    u32 min)
{
	if (!device_property_present(dev, name))
		return 0;
	if (device_property_count_u32(dev, name) != 1 ||
	    device_property_read_u32(dev, name, value) ||
	    *value < min || *value > U16_MAX)
		return jnor_bad_property(dev, name, "is not one number in range");

	return 0;
}

static int jnor_read_bus(struct device *dev, struct map_info *map,
			 struct jedec_nor_board *board)
{
	bool big = device_property_read_bool(dev, "big-endian");
	bool little = device_property_read_bool(dev, "little-endian");
	u32 width = 0;
	int ret;

	ret = jnor_read_number(dev, "bank-width", &width, 1);
	if (ret)
		return ret;
	if (!width)
		return jnor_bad_property(dev, "bank-width", "is missing");
	if (big && little)
		return jnor_bad_property(dev, "big-endian", "contradicts little-endian");

	/* Only a hint, and many nodes have it wrong. */
	device_property_read_u32(dev, "device-width", &board->device_width);
	map->bankwidth = width;
	map->swap = big ? CFI_BIG_ENDIAN : little ? CFI_LITTLE_ENDIAN : 0;
	map->device_node = dev->of_node;
	map->name = dev_name(dev);
	device_property_read_string(dev, "linux,mtd-name", &map->name);
	board->aligned_reads = device_property_read_bool(dev, "no-unaligned-direct-access");

	return 0;
}

static int jnor_read_regions(struct device *dev, struct jedec_nor_board *board)
{
	static const char name[] = "erase-regions";
	int cells = device_property_count_u32(dev, name);

	if (!device_property_present(dev, name)) {
		if (board->has_erase_suspend || board->has_unlock_bypass)
			return jnor_bad_property(dev, name, "must go with has-*");
		return 0;
	}

	if (cells <= 0 || cells % 2 || cells > 2 * JEDEC_NOR_MAX_REGIONS)
		return jnor_bad_property(dev, name, "needs 1 to 8 <count size> pairs");
	if (!board->vendor_id)
		return jnor_bad_property(dev, name, "needs vendor-id and device-id");

	board->nr_regions = cells / 2;

	return device_property_read_u32_array(dev, name, (u32 *)board->regions, cells);
}

static int jnor_read_part(struct device *dev, struct jedec_nor_board *board)
{
	const char *compatible = "", *comma;
	int ret;

	/* The first string may name the part, after its maker. */
	device_property_read_string(dev, "compatible", &compatible);
	comma = strchr(compatible, ',');
	board->part = comma ? comma + 1 : NULL;

	if (device_property_present(dev, "vendor-id") !=
	    device_property_present(dev, "device-id"))
		return jnor_bad_property(dev, "vendor-id", "and device-id go together");

	board->has_erase_suspend = device_property_read_bool(dev, "has-erase-suspend");
	board->has_unlock_bypass = device_property_read_bool(dev, "has-unlock-bypass");
	board->no_erase_suspend = device_property_read_bool(dev, "no-erase-suspend");

	ret = jnor_read_number(dev, "vendor-id", &board->vendor_id, 1);
	if (ret)
		return ret;
	ret = jnor_read_number(dev, "device-id", &board->device_id, 0);
	if (ret)
		return ret;

	return jnor_read_regions(dev, board);
}

static int jnor_get_pin(struct device *dev, const char *name,
			enum gpiod_flags flags, struct gpio_desc **pin)
{
	*pin = devm_gpiod_get_optional(dev, name, flags);
	if (!IS_ERR(*pin))
		return 0;

	/* Another flash on the same open-drain line got it first. */
	if (flags == GPIOD_IN && PTR_ERR(*pin) == -EBUSY) {
		dev_info(dev, "%s-gpios is taken; polling the status bits\n", name);
		*pin = NULL;
		return 0;
	}

	return dev_err_probe(dev, PTR_ERR(*pin), "cannot get %s-gpios\n", name);
}

/* Getting the pins turns the 12 V off, and then releases RESET#. */
static int jnor_get_pins(struct device *dev, struct jedec_nor_board *board)
{
	int ret;

	ret = jnor_read_number(dev, "vid-ramp-us", &board->vid_ramp_us, 1);
	if (ret)
		return ret;
	ret = jnor_get_pin(dev, "vid", GPIOD_OUT_LOW, &board->vid);
	if (ret)
		return ret;
	ret = jnor_get_pin(dev, "reset", GPIOD_OUT_LOW, &board->reset);
	if (ret)
		return ret;

	return jnor_get_pin(dev, "ready", GPIOD_IN, &board->ready);
}

/* Fills in all of @map but the window. */
int jnor_read_properties(struct device *dev, struct map_info *map,
			 struct jedec_nor_board *board)
{
	int ret;

	ret = jnor_read_bus(dev, map, board);
	if (ret)
		return ret;
	ret = jnor_read_part(dev, board);
	if (ret)
		return ret;

	return jnor_get_pins(dev, board);
}
