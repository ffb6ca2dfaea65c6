/** Emulated instruments and I2C parts, which answer byte by byte. */
@NullMarked
package org.panelline.emulator.device;

import org.jspecify.annotations.NullMarked;
