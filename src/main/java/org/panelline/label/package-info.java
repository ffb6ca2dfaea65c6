/** Labels: finding symbols in pictures, and telling from a text what was scanned. */
@NullMarked
package org.panelline.label;

import org.jspecify.annotations.NullMarked;
