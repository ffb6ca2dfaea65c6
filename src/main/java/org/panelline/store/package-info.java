/** The database: starting the embedded PostgreSQL, or reaching a plant's own. */
@NullMarked
package org.panelline.store;

import org.jspecify.annotations.NullMarked;
