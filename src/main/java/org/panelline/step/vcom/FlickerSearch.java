package org.panelline.step.vcom;

import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Finds the code with the least flicker in few readings, by fitting the curve. It stops only when
 * the fit is sure and the readings alone agree: the code was measured, and the flicker is higher on
 * both sides of it. Where the fit is poor, {@link PlainSearch} takes over.
 */
public final class FlickerSearch {

  /** A code this near the minimum is the best one or its neighbour. */
  private static final double WITHIN = 1.45;

  /** The same where each step is several of the chip's codes. */
  private static final double WITHIN_FINE = 0.95;

  private static final double SURE = 0.985;

  /** How sure the fit must stay when any one reading is taken to be wild. */
  private static final double SURE_WITHOUT_ONE = 0.75;

  /**
   * The same for a reading just beside the code, which could hide the true minimum, and for any of
   * only three.
   */
  private static final double SURE_WITHOUT_KEY = 0.93;

  /**
   * A curve of an unexpected shape must be borne out by this many readings. They also teach the
   * lot.
   */
  private static final int LEAST_IF_STRANGE = 8;

  private static final int MOST_FITTED = 15;

  private final Readings readings;
  private final CurveFit fit;
  private final int own;
  private final double limit;
  private final double within;

  private FlickerSearch(Readings readings, int own, LotPrior lot, double limit) {
    this.readings = readings;
    this.fit = new CurveFit(lot, own, readings.last());
    this.own = own;
    this.limit = limit;
    within = readings.skipsCodes() ? WITHIN_FINE : WITHIN;
  }

  /** {@code own} is the panel's stored code, and {@code limit} the most flicker that passes. */
  public static Minimum find(Readings readings, int own, LotPrior lot, double limit) {
    return new FlickerSearch(readings, own, lot, limit)
        .byFitting()
        .orElseGet(() -> new PlainSearch(readings, own, limit).find());
  }

  private Optional<Minimum> byFitting() {
    int next = own;
    for (int count = 1; count <= MOST_FITTED; count++) {
      fit.add(readings.take(next));
      int likeliest = fit.likeliest();
      if (fit.poor()
          || level()
          || ((likeliest == 0 || likeliest == readings.last())
              && readings.at(likeliest).length > 0)) {
        break;
      }
      int code = candidate(likeliest);
      next = stillNeeded(code);
      if (next < 0) {
        return Optional.of(
            new Minimum.Found(code, readings.level(code), fit.slope(), fit.floor(), trusted()));
      }
    }
    return Optional.empty();
  }

  private List<Reading> trusted() {
    return IntStream.range(0, readings.all().size())
        .filter(fit::trusts)
        .mapToObj(readings.all()::get)
        .toList();
  }

  /** Whether all the readings agree, so that the code may make no difference. */
  private boolean level() {
    DoubleSummaryStatistics all =
        readings.all().stream().mapToDouble(Reading::flicker).summaryStatistics();
    return all.getCount() >= LEAST_IF_STRANGE && Reading.agree(all.getMin(), all.getMax());
  }

  /**
   * The panel's own code if it will do, which spares a store; then any measured code that will. A
   * panel fails only at its very best.
   */
  private int candidate(int likeliest) {
    double best = fit.suits(likeliest, within);
    return IntStream.rangeClosed(likeliest - 3, likeliest + 3)
        .filter(
            code ->
                readings.at(code).length > 0
                    && !(readings.level(code) > limit)
                    && fit.suits(code, within) >= Math.min(SURE, (code == own ? 0.9 : 0.99) * best))
        .boxed()
        .max(Comparator.comparingDouble(code -> code == own ? 2 : fit.suits(code, within)))
        .orElse(likeliest);
  }

  /** The code to read next in order to settle on this one, or -1 if it is settled. */
  private int stillNeeded(int code) {
    double flicker = readings.level(code);
    if (Double.isNaN(flicker)) {
      return code;
    }
    boolean tooHigh = Reading.clearlyAbove(flicker, limit, 3);
    // High on a flank, neighbouring codes read alike, and could pass for a high bottom.
    int[] unwalled =
        IntStream.of(-1, 1)
            .filter(side -> tooHigh && !rises(code, flicker, side, 5))
            .map(side -> beyond(code, side))
            .toArray();
    for (int far : unwalled) {
      if (readings.at(far).length == 0) {
        return far;
      }
    }
    boolean strange = fit.strange() > 0.5;
    boolean once = readings.at(code).length == 1;
    boolean risesBelow = rises(code, flicker, -1, 2.5);
    boolean risesAbove = rises(code, flicker, 1, 2.5);
    if (risesBelow != risesAbove) {
      return flank(code, risesBelow ? 1 : -1, OptionalInt.empty());
    } else if (tooHigh && unwalled.length == 0 && fit.staysAbove(limit) > 0.999) {
      return once ? code : -1;
    } else if (once && fit.unmeasured(code) > 0.1) {
      return code;
    } else if (!risesBelow
        || fit.suits(code, within) < SURE
        || (strange && trusted().size() < LEAST_IF_STRANGE)) {
      return flank(code, 0, OptionalInt.empty());
    }
    OptionalInt leanedOn =
        fit.leanedOn(
            code,
            within + 0.05,
            other ->
                other != code && (Math.abs(other - code) <= 2 || readings.all().size() <= 3)
                    ? SURE_WITHOUT_KEY
                    : SURE_WITHOUT_ONE);
    if (leanedOn.isPresent()) {
      return once && readings.all().get(leanedOn.getAsInt()).code() == code
          ? code
          : flank(code, 0, leanedOn);
    }
    // One reading alone must not fail a panel, nor pass one whose other readings are all too high.
    boolean decisive =
        flicker > limit || readings.all().stream().filter(r -> r.flicker() <= limit).count() < 2;
    return once
            && (decisive
                || fit.unmeasured(code) > 0.04
                || strange
                || trusted().size() < readings.all().size())
        ? code
        : -1;
  }

  /** A code well past all that were read on one side. */
  private int beyond(int code, int side) {
    int furthest =
        readings.all().stream().mapToInt(r -> (r.code() - code) * side).max().orElseThrow();
    return Math.max(0, Math.min(readings.last(), code + side * (2 * furthest + 16)));
  }

  private boolean rises(int code, double flicker, int side, double sigmas) {
    return readings.all().stream()
        .anyMatch(
            r ->
                (r.code() - code) * side > 0 && Reading.clearlyAbove(r.flicker(), flicker, sigmas));
  }

  /** The code up a flank that tells most of where the minimum is, on one side or on either. */
  private int flank(int code, int side, OptionalInt without) {
    IntToDoubleFunction telling = fit.telling(code, without);
    double bottom = fit.expected(code);
    return IntStream.of(1, 2, 3, 4, 5, 6, 8, 11)
        .flatMap(steps -> IntStream.of(steps, -steps))
        .filter(steps -> steps * side >= 0)
        .map(steps -> Math.max(0, Math.min(readings.last(), code + steps)))
        .mapToObj(
            other ->
                Map.entry(
                    other,
                    telling.applyAsDouble(other)
                        * (Reading.clearlyAbove(fit.expected(other), bottom, 5) ? 1 : 0.1)
                        / (1 + readings.at(other).length)
                        / (1 + 0.2 * Math.abs(other - code))))
        .max(Map.Entry.comparingByValue())
        .orElseThrow()
        .getKey();
  }
}
