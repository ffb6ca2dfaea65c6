package org.panelline.station.print;

import static java.util.Objects.requireNonNullElse;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BinaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.panelline.files.Digests;
import org.panelline.label.print.LabelUse;
import org.panelline.label.print.Template;
import org.panelline.panel.PackingSpec;
import org.panelline.panel.PanelSpec;
import org.panelline.plant.Customers;
import org.panelline.plant.LineFile;
import org.panelline.plant.Product;
import org.panelline.plant.StationSettings;
import org.panelline.process.Goods;

/** Made-up contents for a template, from the goods and customers that the line file gives it to. */
public final class LabelSamples {
  private static final LocalDate DAY = LocalDate.of(2027, 1, 11);

  /**
   * Short values for a field of open length: one of them suits any of GS1's identifiers that it may
   * follow.
   */
  private static final List<String> SHORT =
      List.of("11", "1", "111", "270111", "9521234000013", "09521234000013");

  private final LineFile line;
  private final Template template;
  private final Set<Choice> choices = new LinkedHashSet<>();
  private final Set<Customers.Customer> customers = new LinkedHashSet<>();

  private record Choice(LabelUse use, String model, @Nullable String product) {}

  public LabelSamples(LineFile line, Template template) {
    this.line = line;
    this.template = template;
    List<Customers.Customer> everyone =
        Stream.concat(line.customers().all().stream(), Stream.of(line.customers().get("")))
            .toList();
    for (Choice choice : allChoices()) {
      for (Customers.Customer customer : everyone) {
        if (line.customers()
            .template(choice.use, customer, choice.model, choice.product)
            .equals(template.name())) {
          choices.add(choice);
          customers.add(customer);
        }
      }
    }
  }

  /** Whether the line can come to print it. */
  boolean used() {
    return !choices.isEmpty() || template.name().matches("slot|badge");
  }

  public Map<String, String> ordinary() {
    return all().get(0);
  }

  /**
   * Each field at its longest. Those of open length are as long as the template expects, or as they
   * may be.
   */
  public Map<String, String> longest() {
    Map<String, String> fields =
        merged((one, other) -> other.length() > one.length() ? other : one);
    for (String field : open()) {
      fields.put(field, filler(field.equals("address") ? "Abcdefg " : "Ab1-", length(field)));
    }
    return fields;
  }

  /** Contents of which one must print, if the template ever can. */
  List<Map<String, String>> shortest() {
    List<Map<String, String>> all = new ArrayList<>(all());
    Map<String, String> least =
        merged(
            (one, other) ->
                one.isEmpty() || (!other.isEmpty() && other.length() < one.length()) ? other : one);
    for (String value : SHORT) {
      Map<String, String> fields = new HashMap<>(least);
      Stream.concat(LabelUse.OPEN_LENGTHS.keySet().stream(), Stream.of("serials"))
          .filter(
              field ->
                  !field.matches("serial|number") || choices.stream().anyMatch(this::hasPrePrinted))
          .forEach(field -> fields.put(field, value));
      all.add(fields);
    }
    return all;
  }

  /** A listed customer's name is known. */
  private List<String> open() {
    return LabelUse.OPEN_LENGTHS.keySet().stream()
        .filter(
            field ->
                !field.matches("serial|number")
                    && (!field.equals("customer")
                        || customers.stream().anyMatch(customer -> customer.id().isEmpty())))
        .toList();
  }

  private List<Map<String, String>> all() {
    if (template.name().equals(LabelUse.SLOT.key())) {
      return Stream.concat(
              line.stations().stream().filter(StationSettings::hasSlots).map(StationSettings::id),
              Stream.of("RACK"))
          .map(rack -> Map.of("rack", rack, "slot", "07", "label", "SLOT/" + rack + "/07"))
          .toList();
    } else if (template.name().equals(LabelUse.BADGE.key())) {
      return List.of(Map.of("id", "0017", "label", "BADGE/0017"));
    }
    // Goods and customers vary apart, so each is tried with the other's first.
    List<Choice> goods = choices.isEmpty() ? allChoices().subList(0, 1) : List.copyOf(choices);
    Customers.Customer first = customers.stream().findFirst().orElse(line.customers().get(""));
    return Stream.concat(
            goods.stream().map(choice -> sample(choice, first)),
            customers.stream().map(customer -> sample(goods.get(0), customer)))
        .toList();
  }

  private List<Choice> allChoices() {
    return Stream.concat(
            line.products().all().stream()
                .flatMap(
                    product ->
                        Stream.of(LabelUse.CARTON, LabelUse.PALLET, LabelUse.UNIT)
                            .filter(use -> use != LabelUse.UNIT || product.hasSerials())
                            .map(use -> new Choice(use, product.model(), product.id()))),
            line.catalog().all().stream()
                .flatMap(
                    spec ->
                        Stream.of(LabelUse.CARTON, LabelUse.PALLET)
                            .map(use -> new Choice(use, spec.model(), null))))
        .toList();
  }

  private Goods goods(Choice choice, Customers.Customer customer) {
    PanelSpec spec = line.catalog().get(choice.model);
    Optional<Product> product = line.products().find(choice.product);
    return new Goods(
        "WO-1001",
        choice.model,
        choice.product,
        product.map(Product::id).orElse(requireNonNullElse(spec.partNumber(), "")),
        product
            .map(Product::description)
            .filter(text -> !text.isEmpty())
            .orElse(spec.description()),
        product.map(Product::gtin).orElse(""),
        line.products().origin(choice.product),
        "LOT-A1",
        line.defaultFreight().key(),
        customer.id().isEmpty() ? "Customer" : customer.id(),
        "4500012345",
        customer
            .terms(choice.model, choice.product)
            .map(Customers.Terms::part)
            .filter(part -> !part.isEmpty())
            .orElse("CP-1001"),
        customer.address().isEmpty() ? "Street 1, Town" : customer.address(),
        line.emulated());
  }

  private Map<String, String> sample(Choice choice, Customers.Customer customer) {
    Optional<Product> product = line.products().find(choice.product);
    PackingSpec packing = line.products().packing(choice.model, choice.product);
    boolean pallet = choice.use == LabelUse.PALLET;
    int units =
        pallet
            ? packing.panelsPerPallet()
            : choice.use == LabelUse.CARTON ? packing.panelsPerCarton() : 1;

    List<String> serials =
        IntStream.rangeClosed(1, template.fields().contains("serials") ? units : 1)
            .mapToObj(
                count ->
                    product
                        .map(Product::serial)
                        .map(form -> form.serial(DAY, count))
                        .orElseGet(
                            () ->
                                filler(
                                    Digests.hex(String.valueOf(count)).toUpperCase(Locale.ROOT),
                                    length("serial"))))
            .toList();
    String id = pallet ? "P-00000001" : "C-00000001";
    Map<String, String> fields = LabelContents.fields(line, goods(choice, customer), DAY, units);
    fields.putAll(
        Map.of(
            "id",
            id,
            "number",
            line.products().prePrinted(choice.use, choice.product).isPresent()
                ? filler("AB12", length("number"))
                : id,
            "label",
            id + "/" + choice.model + "/" + units,
            "cartons",
            String.valueOf(packing.cartonsPerPallet()),
            "remainder",
            "REMAINDER",
            "load",
            "L-00000001",
            "sscc",
            "095212340000000013",
            "lots",
            "LOT-A1",
            "serials",
            String.join(" ", serials),
            "serial",
            serials.get(0)));
    fields.put("panel-serial", "4UR8GFNS30UE");
    fields.put(
        "gross-kg",
        LabelContents.kilograms(
            packing
                .expectedKg(packing.panelsPerCarton())
                .map(
                    kg ->
                        pallet ? kg * packing.cartonsPerPallet() + packing.emptyPalletKg() : kg)));
    return fields;
  }

  private boolean hasPrePrinted(Choice choice) {
    return line.products().prePrinted(choice.use, choice.product).isPresent();
  }

  private int length(String field) {
    return template.longest().getOrDefault(field, LabelUse.OPEN_LENGTHS.getOrDefault(field, 1));
  }

  private static String filler(String letters, int length) {
    return letters.repeat(length / letters.length() + 1).substring(0, length);
  }

  /** For each field, the value that {@code choice} prefers among all samples. */
  private Map<String, String> merged(BinaryOperator<String> choice) {
    Map<String, String> fields = new HashMap<>();
    all().forEach(sample -> sample.forEach((field, value) -> fields.merge(field, value, choice)));
    return fields;
  }
}
