/** A slot of a fixture or rack: the I2C parts that power one panel and watch it. */
@NullMarked
package org.panelline.instrument.slot;

import org.jspecify.annotations.NullMarked;
