package org.panelline.mes.jobs;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.arguments;
import static org.panelline.Problems.assertRefused;
import static org.panelline.Problems.assertSays;

import java.net.URI;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.panelline.base.Message;
import org.panelline.job.JobFormat;
import org.panelline.job.JobOrder;
import org.panelline.plant.LineFile;
import org.panelline.plant.MesSettings;

class JobLimitsTest {
  private static final LineFile LINE = LineFile.defaults();
  private static final String HEADER = "job,model,quantity,serials\n";
  private static final String SCHEDULE = "<OperationsSchedule>";

  /** The JSON and XML never end, so only a count made on the way can give these reasons. */
  static Stream<Arguments> denseFiles() {
    return Stream.of(
        arguments("json.too-many", "[", "{},", 800_000),
        arguments("json.too-many", "", "{}", 800_000),
        arguments("xml.too-many", SCHEDULE, "<a/>", 500_000),
        arguments("xml.too-many", SCHEDULE, "<a b='' c=''/>", 170_000),
        arguments("xml.too-many", SCHEDULE, "<!---->", 500_000),
        arguments("sheet.too-large", HEADER, ",", 300_000),
        arguments("sheet.too-large", HEADER, "A\n", 100_100),
        arguments("sheet.too-many-lines", HEADER, "\n", 1_100_000),
        arguments("jobs.too-many-serials", HEADER + "A,P500QVN04.0,1,", "1 ", 500_001));
  }

  @ParameterizedTest
  @MethodSource("denseFiles")
  void aFileOfFewBytesAndManyPartsIsRefused(String code, String start, String part, int times) {
    assertRefused(code, () -> read(start + part.repeat(times)));
  }

  @Test
  void theMostJobsAreReadAndOneMoreIsRefused() {
    String most =
        IntStream.range(0, JobFile.MAX_JOBS)
            .mapToObj(n -> "J" + n + ",P500QVN04.0,1,\n")
            .collect(joining("", HEADER, ""));
    assertThat(read(most).jobs()).hasSize(JobFile.MAX_JOBS);
    assertRefused("jobs.too-many", () -> read(most + "LAST,P500QVN04.0,1,"));
  }

  @Test
  void anOverlongCellRefusesOnlyItsJob() {
    JobFile file = read(HEADER + "A," + "P".repeat(201) + ",1,\nB,P500QVN04.0,1,");
    assertSays("jobs.too-long", file.refused().get(0).reason());
    assertThat(file.jobs()).extracting(JobOrder::id).containsExactly("B");
  }

  @Test
  void aPollCountsItsJobsOverAllPages() {
    JobPages pages =
        new JobPages(
            URI.create("https://mes.example/jobs"),
            new MesSettings.Paging(MesSettings.Paging.By.PAGE, "page", 0));
    for (int page = 0; page < 19; page++) {
      assertThat(pages.after(pages.first(), fullPage(page), "")).isPresent();
    }
    assertRefused("mes.too-many-jobs", () -> pages.after(pages.first(), fullPage(19), ""));
  }

  private static JobFile fullPage(int page) {
    Message reason = Message.of("jobs.twice");
    return new JobFile(
        List.of(),
        IntStream.range(0, JobFile.MAX_JOBS)
            .mapToObj(n -> new JobFile.Refused(page + "-" + n, reason))
            .toList(),
        JobFile.Origin.of(JobFormat.JSON),
        "",
        JobReading.NONE);
  }

  private static JobFile read(String text) {
    return JobFile.read("f", text.getBytes(UTF_8), LINE);
  }
}
