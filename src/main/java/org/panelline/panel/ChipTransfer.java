package org.panelline.panel;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.panelline.base.Message;
import org.panelline.files.YamlValue;

/**
 * One I2C transfer to a VCOM chip.
 *
 * @param index the register, where the chip has any
 * @param data a letter for each bit, the highest first: 0, 1, c for a bit of the code, k for one
 *     that is kept as it was read, or x for one that means nothing
 * @param lowest which bit of the code its last c is
 */
public record ChipTransfer(@Nullable Integer index, String data, int lowest) {

  /** One transfer or a list. The code's bits are shared out among them, the highest first. */
  static List<ChipTransfer> read(YamlValue yaml, String letters) {
    List<ChipTransfer> all = new ArrayList<>();
    List<YamlValue> items = yaml.itemsOrItself();
    for (int i = items.size() - 1; i >= 0; i--) {
      YamlValue item = items.get(i).only("index", "data");
      String data = item.get("data").text("").replaceAll("\\s", "").toLowerCase(Locale.ROOT);
      if (data.matches("0x(\\p{XDigit}{2}){1,2}")) {
        data =
            Integer.toBinaryString(Integer.decode(data) | (1 << (4 * (data.length() - 2))))
                .substring(1);
      }
      if (!data.matches("([" + letters + "]{8}){0,2}")
          || (data.isEmpty() && !item.get("index").present())) {
        throw item.refuse(
            "chip.bad-data", Message.excerpt(data), String.join(", ", letters.split("")));
      }
      all.add(
          0,
          new ChipTransfer(
              item.get("index").optional(value -> value.integer(0, 255)).orElse(null),
              data,
              codeBits(all)));
    }
    return List.copyOf(all);
  }

  static int codeBits(List<ChipTransfer> transfers) {
    return transfers.stream().mapToInt(each -> Integer.bitCount(each.mask('c'))).sum();
  }

  /** In bytes, without the index. */
  public int length() {
    return data.length() / 8;
  }

  /** The bits that have this letter. */
  public int mask(char letter) {
    return data.chars().reduce(0, (mask, each) -> (mask << 1) | (each == letter ? 1 : 0));
  }

  /** Its data for a code, with 0 in each bit that is kept. */
  public int encode(int code) {
    int value = mask('1');
    for (int bit = 0, from = lowest; bit < data.length(); bit++) {
      if (((mask('c') >> bit) & 1) == 1) {
        value |= ((code >> from++) & 1) << bit;
      }
    }
    return value;
  }

  /** The bits of the code that this data holds, each in its place. */
  public int decode(int value) {
    int code = 0;
    for (int bit = 0, to = lowest; bit < data.length(); bit++) {
      if (((mask('c') >> bit) & 1) == 1) {
        code |= ((value >> bit) & 1) << to++;
      }
    }
    return code;
  }

  /** Whether this data has each 0 and 1 where it belongs. */
  public boolean matches(int value) {
    return (value & (mask('0') | mask('1'))) == mask('1');
  }

  /** Whether the chip could take one for the other. */
  boolean overlaps(ChipTransfer other) {
    return Objects.equals(index, other.index)
        && length() == other.length()
        && ((mask('0') & other.mask('1')) | (mask('1') & other.mask('0'))) == 0;
  }
}
