package org.panelline.web;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import org.panelline.access.Right;

/** The right that a route asks for. A route without it is closed to everyone. */
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.METHOD)
@interface Needs {
  Right value();

  /** A browser that is enrolled at the route's station is let in too, with nobody signed in. */
  boolean orEnrolled() default false;

  /** Its answer holds a secret, which must not be kept for a repeat. */
  boolean secret() default false;
}
