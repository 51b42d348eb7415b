#include "core/base/text.h"
#include "core/config/rack_file.h"
#include "core/room/edits.h"

namespace rackpanel {
namespace {

/// What a plan did to one file.
struct Written
{
    QString path;
    /// Null if the file was made.
    FileImage old;
    /// Empty if the file was removed.
    QByteArray digest;
};

Error editedSince()
{
    return {Text::tr("That edit was not taken back, since its files have changed again. "
                     "Earlier Versions can bring back the room as it was.")};
}

Result<> reversePreset(Draft &draft, const Written &file)
{
    const PresetIndex &presets = draft.room().presets;
    const QList<PresetIndex::Entry> entries = presets.files();
    const PresetIndex::Entry *there = nullptr;
    // A new or renamed preset got its file's name only as it was written.
    const PresetIndex::Entry *written = nullptr;
    for (const PresetIndex::Entry &entry : entries) {
        there = entry.path == file.path ? &entry : there;
        if (entry.image.file.digest() == file.digest && (!written || &entry == there))
            written = &entry;
    }
    if ((there && there != written) || (!written && !file.digest.isEmpty()))
        return editedSince();
    if (written && (!there || file.old.isNull()))
        draft.change(removalOf(*written, presets));
    if (!file.old.isNull())
        draft.change({file.path, there ? file.digest : QByteArray(), file.old});
    return {};
}

Result<> reverseRack(Draft &draft, const Written &file)
{
    return draft.room().rackDigest == file.digest ? draft.replaceRackFile(file.old.bytes())
                                                  : editedSince();
}

} // namespace

RoomEdit reversalOf(const Plan &plan, const Room &before)
{
    if (plan.isRestore || std::ranges::any_of(plan.files, &FileEdit::isSecret))
        return [](Draft &) -> Result<> {
            return Error{
                Text::tr("Undo does not take back a key, a password or a restored backup.")};
        };
    PresetImages images = before.presets.images();
    images[before.path.file].file =
        FileImage(before.rack.source.isEmpty() ? toBytes(before.rack) : before.rack.source);
    QList<Written> files;
    for (const FileEdit &file : plan.files)
        files.append({file.path, images.value(file.path).file, file.after.digest()});
    return [files, renumbered = plan.renumbered, needsOff = plan.needsOff](Draft &draft) {
        draft.plan().renumbered = renumbered;
        draft.plan().needsOff = needsOff;
        for (const Written &file : files) {
            const bool isRack = file.path == draft.room().path.file;
            if (Result<> taken = isRack ? reverseRack(draft, file) : reversePreset(draft, file);
                !taken)
                return taken;
        }
        return Result<>();
    };
}

} // namespace rackpanel
