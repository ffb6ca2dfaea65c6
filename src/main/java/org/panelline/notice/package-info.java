/** Tells people, by mail or webhook, when the line needs them. */
@NullMarked
package org.panelline.notice;

import org.jspecify.annotations.NullMarked;
