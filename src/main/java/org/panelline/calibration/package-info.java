/** The VCOM step: find the code with the least flicker, store it once, and prove it stored. */
@NullMarked
package org.panelline.calibration;

import org.jspecify.annotations.NullMarked;
