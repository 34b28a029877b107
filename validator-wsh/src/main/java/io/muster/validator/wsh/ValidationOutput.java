package io.muster.validator.wsh;

import io.muster.schemas.Verdict;
import io.muster.schemas.internal.Prompt;
import io.muster.schemas.internal.Reply;
import org.jspecify.annotations.Nullable;

/**
 * What to publish for one request.
 *
 * @param verdict null when the validator has nothing to say
 * @param reply null when no gateway waits
 * @param prompt set when judging again has changed what a connected endpoint was told
 */
record ValidationOutput(
        @Nullable Verdict verdict,
        @Nullable Reply reply,
        @Nullable Prompt prompt) {}
