/** The demo: an emulated line, and a crew that works it through the same routes as people do. */
@NullMarked
package org.panelline.cli.demo;

import org.jspecify.annotations.NullMarked;
