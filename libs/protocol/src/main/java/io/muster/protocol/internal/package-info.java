/** Reading and writing fields in network byte order. */
@NullMarked
package io.muster.protocol.internal;

import org.jspecify.annotations.NullMarked;
