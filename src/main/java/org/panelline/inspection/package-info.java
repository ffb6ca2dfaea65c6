/** The power-on check and the final test: a panel's readings against its model's limits. */
@NullMarked
package org.panelline.inspection;

import org.jspecify.annotations.NullMarked;
