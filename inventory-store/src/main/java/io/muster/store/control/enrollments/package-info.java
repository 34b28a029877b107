/** Who may log in, under which name, and with which labels. */
@NullMarked
package io.muster.store.control.enrollments;

import org.jspecify.annotations.NullMarked;
