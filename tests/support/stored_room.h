#pragma once

#include "core/presets/preset_cache.h"
#include "core/room/edits.h"
#include "core/seat/client/unheld_edit.h"

namespace rackpanel::test {

/// A room's files, read and edited on this thread.
class StoredRoom
{
public:
    explicit StoredRoom(const QString &rackFile) : m_path(RackPath::of(rackFile)) {}

    Room read() const
    {
        return reread(
            {.path = m_path, .presets = PresetIndex(m_path.presetFolders(), m_path.file)});
    }
    PresetIndex presets() const { return read().presets; }
    /// With all that its file holds.
    Result<Preset> find(const QString &name) const
    {
        const Result<Preset> listed = presets().find(name);
        return listed ? readPreset(listed->file) : listed;
    }

    Result<Saved> edit(const RoomEdit &edit) const { return editUnheldRoom(m_path, edit, "test"); }
    Result<Saved> add(const Preset &preset) const { return edit(addPreset(preset)); }
    Result<Saved> remove(const QString &path) const { return edit(deletePreset(path)); }
    Result<Saved> replace(const Preset &preset) const
    {
        return edit(changePreset(preset.file, [preset](Preset &stored) {
            stored = preset;
            return Result<>();
        }));
    }
    /// Returns a key that may operate.
    QByteArray addKey(const QString &name) const
    {
        const QString key = KeyRing::newKey();
        return edit(addWebKey(key, name, Scope::Operate)) ? key.toUtf8() : QByteArray();
    }

private:
    RackPath m_path;
};

} // namespace rackpanel::test
