package org.panelline.instrument.modbus;

import java.util.List;
import java.util.stream.Stream;
import org.panelline.base.Keyed;
import org.panelline.files.YamlValue;

/** Where a device keeps one quantity, and in what form. Addresses count from 0, as on the wire. */
public record Cell(
    Table table, int address, Type type, boolean lowWordFirst, double scale, double offset) {
  /** Modbus's four tables. */
  public enum Table implements Keyed {
    COIL,
    DISCRETE,
    HOLDING,
    INPUT
  }

  /** The form of a number in one register or two. */
  public enum Type implements Keyed {
    UINT16,
    INT16,
    UINT32,
    INT32,
    FLOAT32
  }

  static Cell read(YamlValue yaml) {
    yaml.only("coil", "discrete", "holding", "input", "type", "low-word-first", "scale", "offset");
    List<Table> tables =
        Stream.of(Table.values()).filter(table -> yaml.get(table.key()).present()).toList();
    Type type = yaml.get("type").optional(value -> value.choice(Type.class)).orElse(Type.UINT16);
    if (tables.size() != 1 || (tables.get(0).compareTo(Table.HOLDING) < 0 && type != Type.UINT16)) {
      throw yaml.refuse("modbus.bad-cell");
    }
    return new Cell(
        tables.get(0),
        yaml.get(tables.get(0).key()).integer(0, 0xFFFF),
        type,
        yaml.get("low-word-first").flag(false),
        yaml.get("scale").number(1e-9, 1e6, 1),
        yaml.get("offset").number(-1e6, 1e6, 0));
  }

  public int width() {
    return type == Type.UINT16 || type == Type.INT16 ? 1 : 2;
  }

  Cell moved(int by) {
    return new Cell(table, address + by, type, lowWordFirst, scale, offset);
  }

  double value(int[] words, int at) {
    int whole =
        width() == 1
            ? words[at]
            : lowWordFirst ? (words[at + 1] << 16) | words[at] : (words[at] << 16) | words[at + 1];
    double raw =
        switch (type) {
          case UINT16, INT32 -> (double) whole;
          case INT16 -> (double) (short) whole;
          case UINT32 -> (double) Integer.toUnsignedLong(whole);
          case FLOAT32 -> (double) Float.intBitsToFloat(whole);
        };
    return raw * scale + offset;
  }
}
