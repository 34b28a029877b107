/** The public topics, their values and their encoding. */
@NullMarked
package io.muster.schemas;

import org.jspecify.annotations.NullMarked;
