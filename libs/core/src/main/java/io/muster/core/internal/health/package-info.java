/** Judges a Statement of Health against policy, for the validator and for the dry run alike. */
@NullMarked
package io.muster.core.internal.health;

import org.jspecify.annotations.NullMarked;
