/** The evidence for a load or a shipment, in one file that anyone can check. */
@NullMarked
package org.panelline.quality.dossier;

import org.jspecify.annotations.NullMarked;
