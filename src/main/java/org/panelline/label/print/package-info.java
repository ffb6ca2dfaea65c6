/** Label templates, and their rendering as ZPL and as PDF. */
@NullMarked
package org.panelline.label.print;

import org.jspecify.annotations.NullMarked;
