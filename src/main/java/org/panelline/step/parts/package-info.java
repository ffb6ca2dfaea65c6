/** Links the boards and other parts that go into a unit. */
@NullMarked
package org.panelline.step.parts;

import org.jspecify.annotations.NullMarked;
