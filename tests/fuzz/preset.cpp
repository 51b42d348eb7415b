#include "core/presets/preset_file.h"
#include "core/storage/storage.h"
#include "tests/fuzz/fuzz.h"

namespace rackpanel::fuzz {

void check(const QByteArray &bytes)
{
    const Result<Preset> preset = parsePreset(bytes, "preset.json");
    if (!preset) {
        require(preset.error().text.startsWith("preset.json"), "an error names the file");
        return;
    }
    const QByteArray saved = toBytes(*preset);
    const Result<Preset> again = parsePreset(saved, "preset.json");
    require(bool(again), "what is saved can be read");
    const auto isSame = [](const PresetPart &a, const PresetPart &b) {
        return a.device == b.device && a.routes == b.routes && a.relays == b.relays
               && a.delays == b.delays && a.buttons == b.buttons;
    };
    require(preset->name == again->name && preset->shortcut == again->shortcut
                && std::ranges::equal(preset->parts, again->parts, isSame),
            "the content survives");
    require(preset->place == again->place && preset->confirm == again->confirm,
            "the group, the order and the question survive");
    require(preset->doubts.isEmpty() == again->doubts.isEmpty(), "a save holds back the same");
    require(bool(toCheckedBytes(*preset)), "what is not edited can be saved");
    require(commentsOf(preset->origin) == commentsOf(again->origin), "comments survive");
    require(toBytes(*again) == saved, "a second save changes nothing");
    const QString fileName = slug(preset->name, 50);
    require(!fileName.contains('/') && !fileName.contains('.') && fileName.toUtf8().size() <= 200,
            "any name makes a file name");
}

} // namespace rackpanel::fuzz
