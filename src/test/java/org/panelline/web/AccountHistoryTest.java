package org.panelline.web;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.quarkus.test.common.http.TestHTTPResource;
import io.quarkus.test.junit.QuarkusTest;
import jakarta.inject.Inject;
import java.net.URI;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.panelline.Api;
import org.panelline.Factory;
import org.panelline.access.Role;
import org.panelline.files.Json;

@QuarkusTest
class AccountHistoryTest {
  @Inject Factory factory;
  @TestHTTPResource URI root;

  @Test
  void eachChangeOfAnAccountThroughTheApiIsInHistory() {
    Api admin = factory.api(root, Role.ADMIN);
    admin.post("users", Map.of("name", "noted", "role", "operator", "badge", "NOTED-1")).ok();
    assertThat(newestChange().path("role").asText()).isEqualTo("OPERATOR");

    admin.send("PUT", "users/noted", Map.of("role", "supervisor")).ok();
    assertThat(newestChange().path("role").asText()).isEqualTo("SUPERVISOR");

    admin.post("users/noted/password", Map.of()).ok();
    assertThat(newestChange().path("one_time").asBoolean()).isTrue();

    admin.send("DELETE", "users/noted", Map.of()).expect(204);
    assertThat(newestChange().path("gone").asBoolean()).isTrue();
  }

  private JsonNode newestChange() {
    List<JsonNode> changes =
        factory.read(
            sql ->
                sql.list(
                    "select data -> 'row' from history where subject = 'ACCOUNT' and subject_id ="
                        + " 'noted' order by id desc",
                    row -> Json.tree(row.getString(1))));
    assertThat(changes).isNotEmpty();
    return changes.get(0);
  }
}
