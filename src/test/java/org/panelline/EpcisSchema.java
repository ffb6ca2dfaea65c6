package org.panelline;

import static org.assertj.core.api.Assertions.assertThat;

import com.networknt.schema.JsonSchema;
import com.networknt.schema.JsonSchemaFactory;
import com.networknt.schema.SpecVersion;
import java.io.IOException;
import java.nio.file.Files;
import java.util.Set;
import org.panelline.files.Json;

/** Validates against GS1's schema. */
public final class EpcisSchema {
  private static JsonSchema schema;

  private EpcisSchema() {}

  public static void validate(String document) throws IOException {
    assertThat(flaws(document)).as(document).isEmpty();
  }

  public static synchronized Set<?> flaws(String document) throws IOException {
    if (schema == null) {
      schema =
          JsonSchemaFactory.getInstance(SpecVersion.VersionFlag.V7)
              .getSchema(Files.readString(Shared.path("standards/epcis/EPCIS-JSON-Schema.json")));
    }
    return schema.validate(Json.tree(document));
  }
}
