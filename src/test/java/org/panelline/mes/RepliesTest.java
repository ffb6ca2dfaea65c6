package org.panelline.mes;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.charset.Charset;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.panelline.Problems;
import org.panelline.files.Build;
import org.panelline.files.YamlValue;
import org.panelline.mes.transport.Document;
import org.panelline.mes.transport.Judgement;
import org.panelline.mes.transport.Judgement.Verdict;
import org.panelline.mes.transport.Reply;
import org.panelline.mes.transport.ReplyJudge;
import org.panelline.plant.ReplyRules;

/** What a reply is taken to mean. */
class RepliesTest {
  private static final String FAULT =
      "<s:Envelope xmlns:s='s'><s:Body><s:Fault><faultcode>s:Server</faultcode>"
          + "<faultstring>Order 7 is locked</faultstring></s:Fault></s:Body></s:Envelope>";

  static Stream<String> replies() {
    return Build.resource("mes/replies.tsv").lines().filter(line -> !line.startsWith("#"));
  }

  @ParameterizedTest
  @MethodSource("replies")
  void aReplyIsJudgedByItsTypeAndContent(String line) {
    String[] cells = (line + "\t").replace("\\n", "\n").replace("\\x7F", "\u007F").split("\t", -1);
    assertThat(
            new ReplyJudge(new Document(cells[1], cells[2]), ReplyRules.NONE).judgement().verdict())
        .as(line)
        .isEqualTo(Verdict.valueOf(cells[0]));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          ``                              | 422 | no order                       | REJECTED
          ``                              | 404 | order is closed                | AGAIN
          ``                              | 409 | already stored                 | AGAIN
          ``                              | 500 | {"success": false}             | AGAIN
          ``                              | 302 | ``                             | AGAIN
          duplicate-when: already stored  | 409 | {"error": "already stored"}    | TAKEN
          duplicate-when: already stored  | 200 | {"error": "already stored"}    | TAKEN
          duplicate-when: already stored  | 409 | still in progress              | AGAIN
          duplicate-when: already stored  | 503 | already stored                 | AGAIN
          duplicate-when: 已存在           | 409 | {"m": "\\u5df2\\u5b58\\u5728"} | TAKEN
          rejected-when: 'Z[1-9]'         | 200 | Z8                             | REJECTED
          rejected-when: is closed        | 404 | order is closed                | REJECTED
          rejected-when: (?i)error        | 500 | Internal Server Error          | AGAIN
          accepted-when: OK               | 200 | OK;17                          | TAKEN
          accepted-when: OK               | 200 | TOKEN?                         | REJECTED
          accepted-when: OK               | 200 | NOT OK                         | REJECTED
          accepted-when: OK               | 200 | ROUTE STEP 4                   | REJECTED
          accepted-when: OK               | 204 | ``                             | REJECTED
          accepted-when: OK               | 200 | <html><form>OK</form></html>   | AGAIN
          accepted-when: Booked           | 200 | <html><p>Booked</p></html>     | TAKEN
          accepted-when: {code: 1}        | 200 | {"Code": 1, "data": {"code": 0}} | TAKEN
          accepted-when: {code: 1}        | 200 | {"code": 10}                   | REJECTED
          accepted-when: {code: 1}        | 200 | [{"code": 1}, {"code": 0}]     | REJECTED
          accepted-when: {code: 1}        | 200 | {}                             | REJECTED
          accepted-when: {r.tres: [A, B]} | 200 | <e><r><TRES>B</TRES></r></e>   | TAKEN
          """)
  void theStatusAndThePlantsRulesCountToo(String rules, int status, String body, Verdict verdict) {
    assertThat(reply(status, body).judgement(rules(rules)).verdict()).isEqualTo(verdict);
  }

  @Test
  void aRuleThatWouldTakeEveryReplyIsRefused() {
    Problems.assertRefused("mes.matches-all", () -> rules("duplicate-when: 'stored|'"));
  }

  @Test
  void aSoapFaultIsParkedUnlessTheServerIsOutOfService() {
    assertThat(reply(500, FAULT).judgement(ReplyRules.NONE))
        .isEqualTo(new Judgement(Verdict.REJECTED, "HTTP 500: s:Server Order 7 is locked"));
    assertThat(reply(503, FAULT).judgement(ReplyRules.NONE).verdict()).isEqualTo(Verdict.AGAIN);
  }

  @Test
  void theOtherSystemsWordsAreKeptWhateverTheVerdict() {
    assertThat(answer(404, "order\0 is\nclosed")).isEqualTo("HTTP 404: order is closed");
    assertThat(answer(201, "{\"booking\": 17}")).isEqualTo("HTTP 201: {\"booking\":17}");
    assertThat(answer(200, "<html><style>p{}</style><p>Support ID 42</p>"))
        .contains("web page", "Support ID 42")
        .doesNotContain("p{}");
    assertThat(
            answer(200, "{\"trace\": \"" + "x".repeat(5000) + "\", \"ok\": 0, \"msg\": \"Shut\"}"))
        .isEqualTo("HTTP 200: Shut");
    assertThat(
            new Reply(
                    200,
                    "NG;工單已關閉".getBytes(Charset.forName("Big5")),
                    Map.of("content-type", "text/plain; charset=Big5"),
                    "",
                    "",
                    "")
                .judgement(ReplyRules.NONE)
                .answer())
        .endsWith("工單已關閉");
  }

  @ParameterizedTest
  @CsvSource({"OK,true", "'{\"ok\": true}',true", "'',false", "{},false", "17,false", "NG,false"})
  void onlyAnExplicitYesAnswersAQuestion(String body, boolean yes) {
    assertThat(new ReplyJudge(new Document("", body), ReplyRules.NONE).saysYes()).isEqualTo(yes);
  }

  @Test
  void aHugeOrDeepReplyIsNeverAnAcknowledgement() {
    Stream.of(
            "[" + "{},".repeat(3_000_000) + "{}]",
            "[".repeat(100_000),
            "<a>".repeat(100_000),
            "<!--".repeat(200_000),
            "<?a?>".repeat(100_000))
        .forEach(
            body ->
                assertThat(reply(200, body).judgement(ReplyRules.NONE).verdict())
                    .isEqualTo(Verdict.AGAIN));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "120|120",
        "Mon, 11 Jan 2027 06:00:30 GMT|30",
        "Mon, 11 Jan 2027 05:00:00 GMT|0",
        "999999999|86400",
        "soon|0"
      })
  void retryAfterIsSecondsOrADateOnTheServersOwnClock(String header, long seconds) {
    Map<String, String> headers =
        Map.of("retry-after", header, "date", "Mon, 11 Jan 2027 06:00:00 GMT");
    assertThat(new Reply(503, new byte[0], headers, "", "", "").retryAfter()).hasSeconds(seconds);
  }

  private static String answer(int status, String body) {
    return reply(status, body).judgement(ReplyRules.NONE).answer();
  }

  private static Reply reply(int status, String body) {
    return new Reply(status, body.getBytes(UTF_8), Map.of(), "", "", "");
  }

  private static ReplyRules rules(String yaml) {
    return ReplyRules.read(YamlValue.parse("line", yaml));
  }
}
