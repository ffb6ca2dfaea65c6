/** Panel specs: each model's limits, power sequence and packing, read from YAML. */
@NullMarked
package org.panelline.panel;

import org.jspecify.annotations.NullMarked;
