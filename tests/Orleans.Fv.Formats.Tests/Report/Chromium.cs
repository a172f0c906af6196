using PuppeteerSharp;

[assembly: AssemblyFixture(typeof(Orleans.Fv.Formats.Tests.Chromium))]

namespace Orleans.Fv.Formats.Tests;

/// <summary>One browser for all tests, which starts when the first needs it.</summary>
public sealed class Chromium : IAsyncDisposable
{
    private static readonly string? Program = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
        .Select(folder => Path.Combine(folder, "chromium")).FirstOrDefault(File.Exists);

    private readonly Lazy<Task<IBrowser>> browser = new(() => Puppeteer.LaunchAsync(new()
    {
        ExecutablePath = Program,
        DefaultViewport = new() { Width = 1220, Height = 900 },
        Timeout = ShownReport.Patience,
        Args =
        [
            "--disable-gpu", "--disable-quic", "--disable-component-update",
            .. Environment.IsPrivilegedProcess ? ["--no-sandbox"] : Array.Empty<string>(),
        ],
    }));

    internal async Task<ShownReport> OpenAsync(string path)
    {
        Programs.Need(Program is not null, "chromium");

        // A window of its own, since a tab in the background draws nothing.
        var window = await (await browser.Value).CreateBrowserContextAsync();
        var report = new ShownReport(await window.NewPageAsync(), Path.GetDirectoryName(path)!);
        await report.LoadAsync(path);
        return report;
    }

    public async ValueTask DisposeAsync()
    {
        if (browser.IsValueCreated)
        {
            await (await browser.Value).DisposeAsync();
        }
    }
}
