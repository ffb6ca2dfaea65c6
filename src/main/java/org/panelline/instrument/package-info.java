/** Instruments: a small interface for each capability, and a driver for each device. */
@NullMarked
package org.panelline.instrument;

import org.jspecify.annotations.NullMarked;
