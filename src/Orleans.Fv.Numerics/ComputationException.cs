namespace Orleans.Fv;

/// <summary>Valid input whose computation failed, such as a system on which no solver converged.</summary>
public sealed class ComputationException(string message, Exception? innerException = null) : Exception(message, innerException);
