/** What all the codecs share: immutable bytes, and the error that names an offset. */
@NullMarked
package io.muster.protocol;

import org.jspecify.annotations.NullMarked;
