/**
 * The steps of the routes in routes/connectors. Order, retries and the record are not their
 * concern.
 */
@NullMarked
package org.panelline.mes.connector;

import org.jspecify.annotations.NullMarked;
