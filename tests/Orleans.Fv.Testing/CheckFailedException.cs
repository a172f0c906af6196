namespace Orleans.Fv.Testing;

/// <summary>Fails the test that ran a numerical check. The message holds the figures.</summary>
public sealed class CheckFailedException(string message) : Exception(message);
