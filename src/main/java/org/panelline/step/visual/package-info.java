/** A person looks at the panel, and marks its defects. */
@NullMarked
package org.panelline.step.visual;

import org.jspecify.annotations.NullMarked;
