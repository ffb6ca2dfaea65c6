/** The packing rules: what may go into a carton, a pallet and a load, and when each is full. */
@NullMarked
package org.panelline.packing;

import org.jspecify.annotations.NullMarked;
