/** Quoting other people's text in a message. */
@NullMarked
package io.muster.core.internal.text;

import org.jspecify.annotations.NullMarked;
