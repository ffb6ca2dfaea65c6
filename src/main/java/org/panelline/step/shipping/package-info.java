/** Shipments: their lists, the dock where pallets are scanned aboard, and their leaving. */
@NullMarked
package org.panelline.step.shipping;

import org.jspecify.annotations.NullMarked;
