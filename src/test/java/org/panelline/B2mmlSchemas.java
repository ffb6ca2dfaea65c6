package org.panelline;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.StringReader;
import java.util.HashMap;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.xml.transform.stream.StreamSource;
import javax.xml.validation.Schema;
import javax.xml.validation.SchemaFactory;
import org.xml.sax.SAXException;

/** Validates against MESA's schemas. */
public final class B2mmlSchemas {
  private static final Map<String, Schema> SCHEMAS = new HashMap<>();

  private B2mmlSchemas() {}

  /** Throws unless the document is valid. Returns its schema's file name. */
  public static synchronized String validate(String document) throws SAXException, IOException {
    Matcher root = Pattern.compile("<(\\w+) xmlns=\"[^\"]*B2MML-?(V\\d+)?\"").matcher(document);
    assertThat(root.find()).as("a B2MML root element").isTrue();
    String file =
        root.group(2) == null
            ? "V0701/B2MML-" + root.group(1)
            : root.group(2) + "/B2MML-" + root.group(2) + "-" + root.group(1);
    if (!SCHEMAS.containsKey(file)) {
      SCHEMAS.put(
          file,
          SchemaFactory.newDefaultInstance()
              .newSchema(Shared.path("standards/b2mml/xsd/" + file + ".xsd").toFile()));
    }
    SCHEMAS.get(file).newValidator().validate(new StreamSource(new StringReader(document)));
    return file;
  }
}
