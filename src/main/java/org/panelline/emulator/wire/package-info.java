/** What carries an emulated device's bytes, and the faults that it can have. */
@NullMarked
package org.panelline.emulator.wire;

import org.jspecify.annotations.NullMarked;
