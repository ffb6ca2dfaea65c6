/** The line file, its stations, and the beans that the routes call for each step. */
@NullMarked
package org.panelline.line;

import org.jspecify.annotations.NullMarked;
