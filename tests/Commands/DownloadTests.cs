using System.Globalization;
using System.Net;
using System.Net.Sockets;
using System.Text;
using Grid.Client.Data;
using Grid.Client.Reading.Cells;
using Grid.Grains.Contracts;

namespace Grid.Tests.Commands;

public sealed class DownloadTests : IDisposable
{
    private readonly Workspace _workspace = new();
    private readonly HttpListener _server = new();
    private int _requests;
    private string? _userAgent;

    public void Dispose()
    {
        _server.Close();
        _workspace.Dispose();
    }

    [Fact]
    public async Task Offline_the_error_names_the_file_its_place_and_the_demo()
    {
        var outcome = await _workspace.GridAsync("run", "djodikromo-2016");
        Assert.Equal(2, outcome.Code);
        Assert.All([Path.Combine(_workspace.Variables["GRID_DATA"], "UnsmFB_70-09.txt"), "grid run demo"], words =>
            Assert.Contains(words, outcome.Error)
        );
    }

    [Fact]
    public async Task A_download_is_checked_and_then_cached()
    {
        Serve(_ => "the real thing");
        var (folder, good) = (
            new DataFolder(_workspace.Folder, _workspace.Variables["GRID_DATA_MIRROR"], _ => { }),
            new InputFile("", "the real thing"u8.ToArray()).Sha256
        );
        Assert.Contains(
            "SHA-256",
            (await Assert.ThrowsAsync<RefusedException>(() => folder.GetAsync(new("a.csv", "", "", new('0', 64)), default))).Message
        );
        Assert.Empty(Directory.GetFiles(_workspace.Folder));
        await folder.GetAsync(new("a.csv", "", "", good), default);
        await folder.GetAsync(new("a.csv", "", "", good), default);
        Assert.Equal(2, _requests);
        _workspace.Write("a.csv", "edited");
        await Assert.ThrowsAsync<RefusedException>(() => folder.GetAsync(new("a.csv", "", "", good), default));
    }

    /// <summary>FRED heads its dates observation_date and leaves holidays empty; older replies have DATE and a point.</summary>
    [Fact]
    public async Task The_treasury_study_runs_on_replies_like_FREDs_and_outlives_an_outage()
    {
        var healthy = true;
        Serve(file =>
        {
            var (id, yields) = (Path.GetFileNameWithoutExtension(file), Samples.Yields(160));
            var column = Array.FindLastIndex(yields.Maturities, months =>
                months
                <= double.Parse(id[3..].Replace("MO", ""), CultureInfo.InvariantCulture)
                    * (id.EndsWith("MO", StringComparison.Ordinal) ? 1 : 12)
            );
            var old = id.Length % 2 == 0;
            return !healthy
                ? "<html>Try again later</html>"
                : $"{(old ? "DATE" : "observation_date")},{id}\n"
                    + string.Concat(
                        yields
                            .Period.Months()
                            .Select(
                                (month, t) =>
                                    $"{month}-02,9.99\n{month}-27,{yields[t, column] + 0.03 * Math.Sin(t * id.Sum(letter => letter)):F2}\n"
                                    + $"{month}-28,{(old ? "." : "")}\n"
                            )
                    );
        });
        Assert.Contains("COMBINED", (await _workspace.GridAsync("run", "us-treasury")).Text);
        Assert.Equal(10, _requests);

        healthy = false;
        File.SetLastWriteTimeUtc(Path.Combine(_workspace.Variables["GRID_DATA"], "DGS10.csv"), DateTime.UtcNow.AddDays(-2));
        var outcome = await _workspace.GridAsync("forecast", "us-treasury", "--models", "DNS");
        Assert.Contains("DGS1.csv and 7 more could not be refreshed", outcome.Error);
        Assert.Contains("DNS from 2003-04", outcome.Text);
    }

    [Fact]
    public async Task A_last_row_that_may_be_cut_short_is_left_out_of_a_first_download()
    {
        Serve(_ => Table(13)[..^2]);
        Assert.Contains("may be cut short", (await _workspace.GridAsync("data", "fetch", "us-treasury")).Error);
        Assert.Equal(Table(12), File.ReadAllText(Path.Combine(_workspace.Variables["GRID_DATA"], "DGS10.csv")));
    }

    [Fact]
    public async Task A_busy_server_is_asked_again()
    {
        Serve(_ => _requests is 1 or 4 or 5 ? null : Table(12));
        Assert.Equal(10, (await _workspace.RowsAsync("data", "fetch", "us-treasury")).Count);
        Assert.Equal(13, _requests);
    }

    [Theory]
    [InlineData("fails")]
    [InlineData("is shorter")]
    [InlineData("ends within a row")]
    [InlineData("is whole")]
    public async Task A_studys_copies_are_replaced_together_and_only_by_whole_replies(string sixth)
    {
        var replies = new Dictionary<string, string?>
        {
            ["fails"] = null,
            ["is shorter"] = Table(30),
            ["ends within a row"] = Table(300)[..^2],
            ["is whole"] = Table(301),
        };
        var folder = _workspace.Variables["GRID_DATA"];
        Serve(file => _requests <= 10 ? Table(300) : file == "DGS5.csv" ? replies[sixth] : Table(301));
        await _workspace.RowsAsync("data", "fetch", "us-treasury");
        File.SetLastWriteTimeUtc(Path.Combine(folder, "DGS2.csv"), DateTime.UtcNow.AddDays(-1));
        var outcome = await _workspace.GridAsync("data", "fetch", "us-treasury");
        Assert.Equal(Enumerable.Repeat(Table(sixth == "is whole" ? 301 : 300), 10), Directory.GetFiles(folder).Select(File.ReadAllText));
        Assert.Equal(sixth != "is whole", outcome.Error.Contains("could not be refreshed", StringComparison.Ordinal));
    }

    [Fact]
    public async Task A_live_file_may_have_notes_above_its_header()
    {
        var days = string.Concat(Enumerable.Range(10, 9).Select(day => $"1970-03-{day},4.{day},-1.{day},NA\n"));
        const string Notes = "\"A note, with commas.\"\n\nSeries,Convention,Names\nParameters,N/A,BETA0 to TAU2\n\n";
        Serve(_ => $"{Notes}Date,BETA0,BETA1,SVENY30\n{days}");
        var folder = new DataFolder(_workspace.Folder, _workspace.Variables["GRID_DATA_MIRROR"], _ => { });
        Assert.EndsWith(days, Encoding.UTF8.GetString((await folder.GetAsync(new("live.csv", "", "", ""), default)).Bytes));
    }

    [Fact]
    public async Task With_the_offline_flag_or_variable_no_server_is_asked()
    {
        Serve(_ => "DATE,DGS10\n2001-01-31,5\n");
        var missing = await _workspace.GridAsync("data", "fetch", "us-treasury", "--offline");
        Assert.Equal((2, true), (missing.Code, missing.Error.Contains("--offline", StringComparison.Ordinal)));
        WriteOldCopies();
        _workspace.Variables["GRID_OFFLINE"] = "1";
        Assert.Equal(10, (await _workspace.RowsAsync("data", "fetch", "us-treasury")).Count);
        Assert.Equal(0, _requests);
    }

    [Theory]
    [InlineData("")]
    [InlineData("HTTP/1.1 200 OK\r\nContent-Length: 100\r\n\r\nDATE,")]
    public async Task A_server_that_falls_silent_is_waited_for_once_and_the_old_copies_serve(string lastWords)
    {
        using var server = new TcpListener(IPAddress.Loopback, new Uri(_workspace.Variables["GRID_DATA_MIRROR"]).Port);
        server.Start();
        var sets = WriteOldCopies();
        var folder = new DataFolder(_workspace.Variables["GRID_DATA"], _workspace.Variables["GRID_DATA_MIRROR"], _ => { })
        {
            Patience = TimeSpan.FromSeconds(3),
        };
        var first = folder.GetAsync(sets[0], default);
        using var connection = await server.AcceptSocketAsync();
        await connection.SendAsync(Encoding.ASCII.GetBytes(lastWords));
        Assert.NotEmpty((await first).Bytes);

        var next = await _workspace.GridAsync("data", "fetch", "us-treasury");
        Assert.Equal((0, 1), (next.Code, next.Error.Split('\n').Count(line => line.Contains("was silent", StringComparison.Ordinal))));
        Assert.False(server.Pending());
    }

    /// <summary>A sign-in to a proxy needs Windows, so only the setting is checked.</summary>
    [Fact]
    public async Task A_request_names_the_release_and_offers_the_users_sign_in_to_a_proxy_alone()
    {
        Serve(_ => "DATE,DGS10\n2001-01-31,5\n2001-02-28,5\n");
        await _workspace.GridAsync("data", "fetch", "us-treasury");
        Assert.Matches(@"^yield-grid/\d+\.\d+\.\d+ \(.+\)$", _userAgent);
        _workspace.Variables["GRID_USER_AGENT"] = "desk/1.0 (+https://example.org)";
        WriteOldCopies();
        await _workspace.GridAsync("data", "fetch", "us-treasury");
        Assert.Equal(_workspace.Variables["GRID_USER_AGENT"], _userAgent);
        using var handler = Downloader.Handler();
        Assert.Equal((CredentialCache.DefaultCredentials, null), (handler.DefaultProxyCredentials, handler.Credentials));
    }

    private static string Table(int days) =>
        "DATE,VALUE\n" + string.Concat(Enumerable.Range(0, days).Select(day => $"{new DateOnly(2020, 1, 1).AddDays(day):O},4.25\n"));

    private DataSet[] WriteOldCopies()
    {
        var sets = DataSet.All.Where(set => set.IsLive).ToArray();
        Directory.CreateDirectory(_workspace.Variables["GRID_DATA"]);
        foreach (var set in sets)
        {
            File.SetLastWriteTimeUtc(_workspace.Write(Path.Combine("data", set.File), "old"), DateTime.UtcNow.AddDays(-2));
        }

        return sets;
    }

    /// <param name="reply">Null for a gateway's time-out.</param>
    private void Serve(Func<string, string?> reply)
    {
        _server.Prefixes.Add(_workspace.Variables["GRID_DATA_MIRROR"] + "/");
        _server.Start();
        _ = Task.Run(async () =>
        {
            while (true)
            {
                var context = await _server.GetContextAsync();
                _requests++;
                _userAgent = context.Request.UserAgent;
                var text = reply(context.Request.Url!.Segments[^1]);
                context.Response.StatusCode = (int)(text is null ? HttpStatusCode.GatewayTimeout : HttpStatusCode.OK);
                context.Response.Close(Encoding.UTF8.GetBytes(text ?? ""), willBlock: true);
            }
        });
    }
}
