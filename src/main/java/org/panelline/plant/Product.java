package org.panelline.plant;

import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.panelline.base.FreeText;
import org.panelline.base.Keyed;
import org.panelline.base.Message;
import org.panelline.files.YamlValue;
import org.panelline.label.Gs1;
import org.panelline.label.print.LabelUse;
import org.panelline.label.print.Template;
import org.panelline.panel.Catalog;
import org.panelline.panel.PackingSpec;
import org.panelline.panel.PanelSpec;

/**
 * A panel model under the plant's own number.
 *
 * @param serial the form of its serials, if the line issues them
 * @param prePrinted the form of the numbers that come on its labels, cartons or pallets
 * @param labels the names of its templates
 * @param customer whom it is made for, unless a job says, or ""
 * @param origin empty if it is the line's
 */
public record Product(
    String id,
    String model,
    String description,
    @Nullable SerialFormat serial,
    Map<LabelUse, Pattern> prePrinted,
    PackingSpec packing,
    Map<LabelUse, String> labels,
    String gtin,
    String customer,
    String origin) {

  static Product read(String id, YamlValue yaml, Catalog catalog, Map<String, Template> templates) {
    yaml.only(
        "model",
        "description",
        "serial",
        "pre-printed",
        "packing",
        "labels",
        "gtin",
        "customer",
        "origin");
    if (catalog.find(id).isPresent() || !id.matches("\\P{Cc}{1,64}")) {
      throw yaml.refuse("product.bad-name", Message.excerpt(id));
    }
    PanelSpec spec = yaml.get("model").as(catalog::get);
    YamlValue prePrinted = yaml.get("pre-printed").only("serial", "carton", "pallet");
    if (yaml.get("serial").present() && prePrinted.get("serial").present()) {
      throw prePrinted.refuse("line.either", "serial", "pre-printed: serial");
    }
    return new Product(
        id,
        spec.model(),
        yaml.get("description").text(""),
        yaml.get("serial").optional(form -> form.as(SerialFormat::parse)).orElse(null),
        forms(prePrinted),
        spec.packing().with(yaml.get("packing")),
        labels(yaml.get("labels"), templates),
        yaml.get("gtin")
            .optional(
                number ->
                    Gs1.gtin(number.text())
                        .orElseThrow(
                            () -> number.refuse("label.bad-gtin", Message.excerpt(number.text()))))
            .orElse(""),
        yaml.get("customer")
            .optional(name -> name.as(text -> FreeText.of("customer", text, 64)))
            .orElse(""),
        origin(yaml.get("origin")));
  }

  /** Whether each of its units gets a serial of the plant's. */
  public boolean hasSerials() {
    return serial != null || prePrinted.containsKey(LabelUse.UNIT);
  }

  static Map<LabelUse, Pattern> forms(YamlValue yaml) {
    Map<LabelUse, Pattern> forms = new EnumMap<>(LabelUse.class);
    yaml.entries()
        .forEach(
            (key, form) ->
                forms.put(Keyed.find(LabelUse.class, key).orElse(LabelUse.UNIT), form.regex()));
    return forms;
  }

  /** It refuses a template that is not there, or has a field that such a label lacks. */
  static Map<LabelUse, String> labels(YamlValue yaml, Map<String, Template> templates) {
    yaml.only(LabelUse.onGoods().stream().map(LabelUse::key).toList());
    Map<LabelUse, String> labels = new EnumMap<>(LabelUse.class);
    yaml.entries()
        .forEach(
            (key, value) -> {
              LabelUse use = Keyed.find(LabelUse.class, key).orElseThrow();
              String name = value.text().replaceFirst("\\.ya?ml$", "");
              Template template = templates.get(name);
              if (template == null) {
                throw value.refuse(
                    "print.unknown-template",
                    Message.excerpt(name),
                    String.join(", ", templates.keySet()));
              }
              for (String field : template.fields()) {
                if (!use.fields().contains(field)) {
                  throw value.refuse("print.field-not-for", name, field, key);
                }
              }
              labels.put(use, name);
            });
    return labels;
  }

  static String origin(YamlValue yaml) {
    String code = yaml.text("").toUpperCase(Locale.ROOT);
    if (yaml.present() && !List.of(Locale.getISOCountries()).contains(code)) {
      throw yaml.refuse("product.bad-origin", Message.excerpt(code));
    }
    return code;
  }
}
