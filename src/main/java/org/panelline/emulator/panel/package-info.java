/** An emulated panel: its hidden truth, and the rules whose breach it reports. */
@NullMarked
package org.panelline.emulator.panel;

import org.jspecify.annotations.NullMarked;
