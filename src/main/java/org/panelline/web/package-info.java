/** The pages, and the JSON API that they use. */
@NullMarked
package org.panelline.web;

import org.jspecify.annotations.NullMarked;
