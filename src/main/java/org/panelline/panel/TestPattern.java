package org.panelline.panel;

import org.panelline.base.Keyed;

/** A picture that the line shows on a panel. */
public enum TestPattern implements Keyed {
  BLACK,
  WHITE,
  RED,
  GREEN,
  BLUE,
  GREY,
  /** Lines of black and white in turn: the heaviest load. */
  H_STRIPE,
  /** Dots of half grey and black, which make flicker plain. */
  FLICKER
}
