/** Has the validators judge stored endpoints again when what they were judged by has changed. */
@NullMarked
package io.muster.store.control.rejudging;

import org.jspecify.annotations.NullMarked;
