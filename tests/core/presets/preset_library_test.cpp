#include "core/presets/preset_library.h"
#include "tests/support/disk_faults.h"
#include "tests/support/scratch.h"
#include "tests/support/suite.h"

namespace rackpanel::test {

class PresetLibraryTest : public QObject
{
    Q_OBJECT

    static QString namesIn(const PresetLibrary &library)
    {
        QStringList names;
        for (const PresetLibrary::Entry &entry : library.entries())
            names << (entry.preset ? entry.name : '!' + entry.name);
        return names.join('|');
    }

private slots:
    void takesAnyName()
    {
        const Scratch files;
        PresetLibrary library({files.path("rack/presets")});
        // The last has a character of two code units where a file name is cut off.
        const QStringList names{"a/b",
                                "a:b",
                                "A B",
                                "..",
                                "../../x",
                                ".hidden",
                                "CON",
                                "-",
                                "%1",
                                "a\nc",
                                QString(400, u'舞'),
                                "हिन्दी",
                                "a\\b",
                                "😀",
                                "😁",
                                QString("../../y").leftJustified(49, 'y') + "😀"};
        for (const QString &name : names)
            VERIFY_OK(library.add({.name = name}));
        for (const QString &name : names)
            QCOMPARE(library.find(name)->name, name);
        QCOMPARE(files.list(), {"rack"});
        QCOMPARE(files.list("rack"), {"presets"});
        const QStringList stored = files.list("rack/presets");
        QCOMPARE(stored.size(), names.size());
        for (const char *file : {"a-b.json", "a-b-2.json", "con_.json", "x.json", "हिन्दी.json"})
            QVERIFY2(stored.contains(file), file);
    }

    void refusesATakenName()
    {
        const Scratch files;
        PresetLibrary library({files.path("presets")});
        VERIFY_OK(library.add({.name = "Café"}));
        VERIFY_HAS(library.add({.name = " CAFE\u0301"}).error().text, "already");
        VERIFY_HAS(library.add({.name = " "}).error().text, "needs a name");
        QCOMPARE(library.unusedName("café"), "café 2");
        files.write("presets/copy.json", presetText("café"));
        VERIFY_HAS(library.find("Café").error().text, "Rename or delete one");
    }

    void neverWritesWhatItCannotRead()
    {
        const Scratch files;
        PresetLibrary library({files.path("presets")});
        VERIFY_HAS(library.add({.name = "P", .shortcut = 10}).error().text, "from 0 to 9");
        QCOMPARE(files.list(), QStringList());
    }

    void keepsWhatItReplacesAndDeletes()
    {
        const Scratch files;
        const QByteArray first = presetText("One", R"("hall": {"routes": {"1": 1}})");
        files.write("presets/mine.json", first);
        PresetLibrary library({files.path("presets")});
        Preset preset = *library.find("one");
        preset.name = "Two";
        QCOMPARE(*library.replace(preset), files.path("presets/two.json"));
        QCOMPARE(files.list("presets"), {"two.json"});
        QCOMPARE(files.read("deleted-presets/mine.json"), first);

        VERIFY_OK(library.replace(*library.find("Two")));
        QCOMPARE(files.list("deleted-presets"), {"mine.json"});

        const QByteArray second = files.read("presets/two.json");
        QCOMPARE(*library.remove(files.path("presets/two.json")),
                 files.path("deleted-presets/two.json"));
        QCOMPARE(files.read("deleted-presets/two.json"), second);
        QCOMPARE(namesIn(library), "");
    }

    void keepsCommentsAndNotesOnUpdate()
    {
        const Scratch files;
        files.write("presets/p.json", presetText("P", R"(/* a */ "power": {"owner": "Jo",
            "relays": {"01": {"timer": 5, "why": "heat"}, /* b */ "2": "on" /* c */}})"));
        PresetLibrary library({files.path("presets")});
        Preset preset = *library.find("P");
        replaceParts(preset.parts,
                     {{.device = "power", .relays = {{1, {RelaySetting::Kind::Timer}}}}});
        VERIFY_OK(library.replace(preset));
        for (const char *part : {"/* a */", "/* b */", "/* c */", "owner", "heat", "stored"})
            VERIFY_HAS(files.read("presets/p.json"), part);
    }

    void keepsTheNotesOfADeviceThatIsLeftOut()
    {
        Preset preset = *parsePreset(presetText("P", R"("foyer": {"owner": "Jo"},
            "desk": {"routes": {"1": 7}, "note": "mine"}, "attic": {"routes": {"1": 1}})"),
                                     "p.json");
        replaceParts(preset.parts, {{.device = "hall", .routes = {{1, 1}}}});
        const QByteArray saved = toBytes(preset);
        VERIFY_HAS(saved, R"("owner": "Jo")");
        VERIFY_HAS(saved, R"("note": "mine")");
        preset = *parsePreset(saved, "p.json");
        QVERIFY(preset.part("desk")->isEmpty());
        QVERIFY(!preset.part("attic"));
    }

    void losesNothingWhenItCannotWrite()
    {
        SKIP_ON_WINDOWS("a full disk");
        const Scratch files;
        files.write("presets/p.json", presetText("P"));
        PresetLibrary library({files.path("presets")});
        Preset preset = *library.find("P");
        preset.name = "Q";
        const auto errorsWith = [&](const auto &) {
            return library.add(preset).error().text + library.replace(preset).error().text;
        };
        QCOMPARE(errorsWith(fullDisk()).count("Cannot write"), 2);
        VERIFY_HAS(errorsWith(readOnlyFolder(library.folder())), "q.json: Permission denied");
        const auto removeWith = [&](const auto &) { return library.remove(preset.file); };
        QVERIFY(!removeWith(readOnlyFolder(library.folder())));
        QCOMPARE(files.list("presets"), {"p.json"});
        QCOMPARE(files.read("presets/p.json"), presetText("P"));
        QCOMPARE(files.list("deleted-presets"), QStringList());
        VERIFY_OK(removeWith(fullDisk()));
    }

    void aLinkBesideItsFileIsNoSpareCopy()
    {
        SKIP_ON_WINDOWS("symlinks");
        for (const char *link : {"presets/a.json", "presets/z.json"}) {
            const Scratch files;
            QVERIFY(QFile::link(files.write("presets/m.json", presetText("P")), files.path(link)));
            PresetLibrary library({files.path("presets")});
            Preset preset = *library.find("P");
            preset.name = "Q";
            VERIFY_OK(library.replace(preset));
            VERIFY_HAS(files.read(link), R"("Q")");
            VERIFY_OK(library.remove(library.find("Q")->file));
            QCOMPARE(files.list("presets"), QStringList());
        }
    }

    void anExportSparesAPresetThatIsALink()
    {
        SKIP_ON_WINDOWS("symlinks");
        const Scratch files;
        files.write("presets/b.json", presetText("B"));
        QVERIFY(QFile::link(files.write("shared/a.json", presetText("A")),
                            files.path("presets/a.json")));
        const PresetLibrary library({files.path("presets")});
        for (const char *path : {"presets/a.json", "shared/a.json"})
            QVERIFY(!library.exportTo(files.path(path), presetText("B")));
        QCOMPARE(files.read("shared/a.json"), presetText("A"));
    }

    void aBrokenPresetHidesNoOther()
    {
        const Scratch files;
        const QByteArray later = presetText("Later").replace("1,", "5,");
        files.write("presets/x.json", later);
        files.write("presets/film-night.json", "{");
        files.write("presets/lecture.json", "{");
        files.write("presets/lecture-2.json", presetText("Lecture"));
        files.write("presets/Show 10.JSON", presetText(""));
        files.write("presets/b.json", presetText("show 9"));
        files.write("presets/notes.txt", "text");
        PresetLibrary library({files.path("presets")});
        VERIFY_OK(library.replace(*library.find("Lecture")));
        QCOMPARE(namesIn(library), "!film-night|!Later|!lecture|Lecture|show 9|Show 10");
        VERIFY_HAS(library.find("Film night").error().text, "film-night.json, line 1");
        VERIFY_HAS(library.add({.name = "Film night"}).error().text, "already");
        VERIFY_HAS(library.find("Shw").error().text, "Choose from: ");
        VERIFY_HAS(
            library.replace({.name = "Later", .file = files.path("presets/x.json")}).error().text,
            "format version 5");
        QCOMPARE(files.read("presets/x.json"), later);
    }

    void followsTheFolder()
    {
        const Scratch files;
        PresetLibrary library({files.path("presets")});
        library.watch();
        files.write("presets/a.json", presetText("One"));
        QTRY_COMPARE(namesIn(library), "One");
        files.write("presets/a.json", presetText("Two"));
        QTRY_COMPARE(namesIn(library), "Two");
        QVERIFY(QDir(library.folder()).removeRecursively());
        QTRY_COMPARE(namesIn(library), "");
        files.write("presets/b.json", presetText("Three"));
        QTRY_COMPARE(namesIn(library), "Three");
    }

    void findsTheLatestContent()
    {
        const Scratch files;
        PresetLibrary library({files.path("presets")});
        for (int input = 1; input <= 8; ++input) {
            files.write("presets/p.json", presetText("P", R"("a": {"routes": {"1": )"
                                                              + QByteArray::number(input) + "}}"));
            QCOMPARE(library.find("P")->part("a")->routes[1], input);
        }
    }
};

RACKPANEL_SUITE(PresetLibraryTest)

} // namespace rackpanel::test

#include "preset_library_test.moc"
