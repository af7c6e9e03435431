using Grid.Client.Reading;
using Grid.Grains.Contracts;
using Grid.Grains.Storage;
using Grid.Numerics.Families;
using Grid.Numerics.Studies;
using Tomlyn.Model;

namespace Grid.Client.Studies;

/// <summary>
/// Writes a study as it runs. It edits the tables that were read, so a key needs no mention here unless something other than the
/// file and <c>--set</c> can change it.
/// </summary>
internal sealed class EffectiveStudy
{
    private readonly StudyFile _file;
    private readonly StudyRequest _request;
    private readonly RunDefinition _definition;
    private readonly Study _study;
    private readonly TomlTable _root;

    private EffectiveStudy(StudyFile file, StudyRequest request, RunDefinition definition)
    {
        _file = file;
        _request = request;
        _definition = definition;
        _study = definition.Study;
        _root = file.Tables.ToTable(KeySetting.NamedTables);
    }

    private bool HasForecastFiles => _study.Models.Any(model => model.Spec.File is not null);

    /// <summary>The definition with its effective study, unless that would read back as another.</summary>
    /// <param name="definition">With its final calendar.</param>
    public static RunDefinition Record(StudyFile file, StudyRequest request, RunDefinition definition, Action<Note> note)
    {
        var text = new EffectiveStudy(file, request, definition).Write();
        if (ReadsAs(text, definition.Study, definition.Yields.Maturities))
        {
            return definition with { EffectiveStudy = text };
        }

        note("Warning: this run cannot be written as a study file, so its report will not reproduce it.");
        return definition;
    }

    private static bool ReadsAs(string text, Study study, double[] maturities)
    {
        try
        {
            var file = StudyReader.Read(study.Name, study.Name, "", text);
            return Content(SweepsOnData.Suit(file.Study, maturities, _ => { }) with { FirstOrigin = file.FirstOrigin!.Value })
                .SequenceEqual(Content(study));
        }
        catch (RefusedException)
        {
            return false;
        }
    }

    /// <summary>All of a study but for the forecasts that its files supply, and mentions of models that it no longer has.</summary>
    private static byte[] Content(Study study) =>
        Payload.Pack(
            WithoutStrayNames(study) with
            {
                Models = Array.ConvertAll(study.Models, model => model with { Spec = model.Spec with { Supplied = null } }),
                Sweeps = [],
            }
        );

    private static Study WithoutStrayNames(Study study) =>
        study with
        {
            Recommended = study.Names().Contains(study.Recommended) ? study.Recommended : null,
            NotBootstrapped = [.. study.NotBootstrapped.Intersect(study.Names())],
        };

    private static T[]? UnlessEmpty<T>(T[]? items) => items is [] ? null : items;

    /// <summary>The table's reading options become these, and no others.</summary>
    private static void SetOptions(TomlTable table, params object[] holders)
    {
        foreach (var option in ReadOption.All)
        {
            table.Remove(option.Key);
        }

        foreach (var (option, value) in ReadOption.Written(holders))
        {
            table.Set(option.Key, value);
        }
    }

    private string Write()
    {
        SetDesign();
        SetData();
        SetModels();

        // Whether a paper's study was changed still matters to `grid compare` when this text is run.
        return KeySetting.Record(TomlText.Of(_root), KeySetting.RecordedIn(_file.Text));
    }

    private void SetDesign()
    {
        var study = WithoutStrayNames(_study);
        _root.Set("title", study.Title);
        _root.Set("benchmark", study.Benchmark);
        _root.Set("recommended", study.Recommended);
        _root.Set("first_origin", study.FirstOrigin.ToString());
        _root.Set("first_target", study.FirstTarget?.ToString());
        _root.Set("subsamples", UnlessEmpty(Array.ConvertAll(study.Subsamples, period => period.ToString())));
        _root.Set("evaluate", study.Evaluated?.Months);
        if (_request.NoLookAhead)
        {
            _root.Remove("look_ahead");
        }

        _root.Edit("bootstrap", bootstrap =>
        {
            bootstrap.Set("replications", study.Replications > 0 ? study.Replications : null);
            bootstrap.Set("leave_out", UnlessEmpty(study.NotBootstrapped));
        });
    }

    private void SetModels()
    {
        var tables = new Dictionary<string, TomlTable>();
        foreach (var table in _root.Tables("model"))
        {
            // The model that it is like may not be in the run.
            if (table.TryGetValue("like", out var parent))
            {
                table.Remove("like");
                foreach (var (key, value) in tables[Words.Match((string)parent, tables.Keys)!].Where(key => key.Key != TomlSection.Vary))
                {
                    table.TryAdd(key, value);
                }
            }

            tables[(string)table["name"]] = table;
        }

        // A bundled study loses these on other yields.
        foreach (var models in _study.Models.GroupBy(model => _study.TableOf(model.Name)))
        {
            foreach (var setting in SpecReader.Settings.Where(own => own.OfOwnData && models.All(model => own.IsDefault(model.Spec))))
            {
                tables[models.Key].Remove(setting.Key);
            }
        }

        SetVariants(tables);
        var names = _study.Names().Select(_study.TableOf).ToHashSet();
        foreach (var kind in KeySetting.NamedTables)
        {
            TomlTableArray kept = [.. _root.Tables(kind).Where(table => names.Contains((string)table["name"]))];
            _root.Remove(kind);
            _root.Set(kind, kept.Count > 0 ? kept : null);
        }
    }

    /// <summary>A sweep that the run has only a part of lists those variants one by one.</summary>
    private void SetVariants(Dictionary<string, TomlTable> tables)
    {
        foreach (var sweep in _study.Sweeps.ExceptBy(_file.Study.Sweeps.Select(Size), Size))
        {
            var variants = ModelReader.Variants(_file.Tables.Sections("model").First(table => table.Text("name") == sweep.Name));
            TomlTableArray listed = [.. sweep.Names().Select(name => variants[name].ToTable())];
            foreach (var table in listed)
            {
                table.ToList().ForEach(pair => table[pair.Key] = new TomlArray { pair.Value });
            }

            tables[sweep.Name][TomlSection.Vary] = listed;
        }

        static (string, int) Size(Sweep sweep) => (sweep.Name, sweep.Variants.Length + sweep.LeftOut);
    }

    private void SetData()
    {
        var folder = FolderOfPaths();
        string Relative(string path) => Path.GetRelativePath(folder, path).Replace(Path.DirectorySeparatorChar, '/');
        _root.Edit("yields", yields =>
        {
            if (_request.Yields.Length > 0)
            {
                yields.Remove("simulate");
                yields.Set("files", Array.ConvertAll(_request.Yields, Relative));
            }

            SetOptions(yields, _request.Sample(_file), _request.YieldOptions(_file));
        });
        if (_definition.Macro is not null)
        {
            _root.Edit("macro", macro =>
            {
                macro.Set("file", _request.Macro is { } path ? Relative(path) : _file.MacroFile);
                SetOptions(macro, _request.MacroOptions(_file));
            });
        }

        if (HasForecastFiles)
        {
            _root.Edit(DataKeys.ForecastFiles, files => SetOptions(files, _request.ForecastOptions(_file)));
        }
    }

    /// <summary>That of the study file while the run reads a path from it, and otherwise that of the command's first file.</summary>
    private string FolderOfPaths()
    {
        var readsOwnYields = _request.Yields.Length == 0 && !_file.Simulate;
        var readsOwnMacro = _definition.Macro is not null && _request.Macro is null && _file.MacroFile is not null;
        var readsOwnPaths = HasForecastFiles || (_file.Folder is not null && (readsOwnYields || readsOwnMacro));
        var firstGiven = _request.Yields.FirstOrDefault() ?? (_definition.Macro is null ? null : _request.Macro);
        return readsOwnPaths || firstGiven is null
            ? Path.GetFullPath(Path.Combine(_file.Folder ?? "", "."))
            : Path.GetDirectoryName(Path.GetFullPath(firstGiven))!;
    }
}
