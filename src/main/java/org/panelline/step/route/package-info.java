/** A step that the plant's own route measures. */
@NullMarked
package org.panelline.step.route;

import org.jspecify.annotations.NullMarked;
