using System.Collections.Concurrent;
using System.Text.Json;
using PuppeteerSharp;

namespace Orleans.Fv.Formats.Tests;

/// <summary>A report in a browser, worked with the mouse. Closing it fails if the page had an error or asked for another file.</summary>
internal sealed class ShownReport(IPage page, string downloads) : IAsyncDisposable
{
    /// <summary>In milliseconds.</summary>
    public const int Patience = 120_000;

    private readonly ConcurrentQueue<string> faults = [];

    public IPage Page => page;

    public async Task LoadAsync(string path)
    {
        var address = new Uri(path).AbsoluteUri;
        (page.DefaultTimeout, page.DefaultNavigationTimeout) = (Patience, Patience);
        page.PageError += (_, error) => faults.Enqueue(error.Message);
        page.Dialog += async (_, opened) =>
        {
            faults.Enqueue($"A dialog opened: {opened.Dialog.Message}");
            await opened.Dialog.Dismiss();
        };
        page.Request += (_, sent) =>
        {
            if (sent.Request.Url != address && sent.Request.Url.Split(':')[0] is not ("data" or "blob"))
            {
                faults.Enqueue($"It asked for {sent.Request.Url}");
            }
        };
        await page.GoToAsync(address);
        await page.WaitForSelectorAsync("body[data-state]");
        Assert.DoesNotMatch("could not be drawn|figures need", await page.EvaluateExpressionAsync<string>("document.body.innerText"));
    }

    public Task<string[]> TextsAsync(string selector) =>
        page.EvaluateFunctionAsync<string[]>("selector => [...document.querySelectorAll(selector)].map(one => one.textContent)", selector);

    /// <summary>Waits for the first figure whose caption holds some words.</summary>
    public async Task<IElementHandle> FigureAsync(string words) => (IElementHandle)await page.WaitForFunctionAsync(
        "words => [...document.querySelectorAll('figure')].find(one => one.querySelector('figcaption').textContent.includes(words))",
        words);

    /// <summary>Moves the mouse to a point of a figure, given in the units of its axes.</summary>
    public async Task PointAsync(IElementHandle figure, double x, double y)
    {
        var at = await figure.EvaluateFunctionAsync<decimal[]>(
            """
            (figure, x, y) => {
              figure.scrollIntoView({block: 'center'});
              const plot = figure.querySelector('.plot');
              const [{xaxis, yaxis}, box] = [plot._fullLayout, plot.getBoundingClientRect()];
              return [box.left + xaxis._offset + xaxis.d2p(x), box.top + yaxis._offset + yaxis.d2p(y)];
            }
            """,
            x,
            y);
        await page.Mouse.MoveAsync(at[0], at[1], new() { Steps = 2 });
    }

    /// <summary>The label that appears under the pointer there.</summary>
    public async Task<string> ReadAsync(IElementHandle figure, double x, double y)
    {
        await page.Mouse.MoveAsync(0, 0);
        await page.WaitForFunctionAsync("() => !document.querySelector('.hovertext')");
        await PointAsync(figure, x, y);
        var label = await figure.WaitForSelectorAsync(".hovertext");
        return await label.EvaluateFunctionAsync<string>("label => label.textContent");
    }

    /// <summary>Clicks a figure's button, and reads the file that the browser saves.</summary>
    public async Task<byte[]> SaveAsync(IElementHandle figure, string format)
    {
        var session = await page.Browser.CreateCDPSessionAsync();
        var saved = new TaskCompletionSource<string>();
        session.MessageReceived += (_, message) =>
        {
            if (message.MessageID == "Browser.downloadProgress" && message.MessageData.GetProperty("state").GetString() == "completed")
            {
                saved.TrySetResult(message.MessageData.GetProperty("guid").GetString()!);
            }
        };
        await session.SendAsync<JsonElement>(
            "Browser.setDownloadBehavior",
            new { behavior = "allowAndName", downloadPath = downloads, eventsEnabled = true, browserContextId = page.BrowserContext.Id });
        await (await figure.QuerySelectorAllAsync("figcaption button"))[format == "svg" ? 0 : 1].ClickAsync();
        return await File.ReadAllBytesAsync(Path.Combine(downloads, await saved.Task.WaitAsync(TimeSpan.FromMilliseconds(Patience))));
    }

    public async ValueTask DisposeAsync()
    {
        await page.BrowserContext.CloseAsync();
        Assert.Empty(faults);
    }
}
