/** Finds the symbols in a picture, and straightens and cleans them for ZXing to decode. */
@NullMarked
package org.panelline.label.picture;

import org.jspecify.annotations.NullMarked;
