namespace Orleans.Fv;

/// <summary>The input cannot be used. The message names the place, the value and the remedy.</summary>
public sealed class InputException(string message, Exception? innerException = null) : Exception(message, innerException);
