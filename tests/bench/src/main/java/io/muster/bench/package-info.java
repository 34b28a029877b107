/** The commands {@code muster bench} and {@code muster drill}. */
@NullMarked
package io.muster.bench;

import org.jspecify.annotations.NullMarked;
