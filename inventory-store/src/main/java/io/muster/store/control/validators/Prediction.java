package io.muster.store.control.validators;

import io.muster.schemas.Finding;
import io.muster.schemas.Result;
import java.util.List;

/** The result and the findings that a verdict would have. */
public record Prediction(Result result, List<Finding> findings) {}
