package org.panelline.shift;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;

/** Chooses what is done with shipments next. */
record Dispatcher(Shift shift, Random random) {

  /** What may be tried now: mostly the next thing that a good crew would do. */
  List<Runnable> actions() {
    Lorries lorries = shift.lorries;
    List<Truth.Box> pallets = shift.truth.boxes(box -> box.is('P'));
    List<Runnable> actions = new ArrayList<>();
    if (!pallets.isEmpty()) {
      actions.add(
          () ->
              lorries.make(
                  Stream.generate(() -> any(pallets))
                      .limit(1 + random.nextInt(2))
                      .distinct()
                      .toList(),
                  random.nextInt(3) > 0));
    }
    for (Lorries.Lorry lorry : lorries.open) {
      actions.addAll(
          Collections.nCopies(
              2,
              () -> lorries.load(lorry, any(random.nextInt(4) > 0 ? lorries.on(lorry) : pallets))));
      actions.add(() -> lorries.leave(lorry));
      actions.add(
          any(
              List.of(
                  () -> lorries.change(lorry, any(pallets)),
                  () -> lorries.cancel(lorry),
                  () -> lorries.leave(lorry))));
    }
    return actions;
  }

  private <T> T any(List<T> all) {
    return all.get(random.nextInt(all.size()));
  }
}
