/** Units, their containers, and the append-only history from which their state is derived. */
@NullMarked
package org.panelline.trace;

import org.jspecify.annotations.NullMarked;
