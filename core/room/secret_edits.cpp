#include "core/base/text.h"
#include "core/room/edits.h"
#include "core/storage/journal.h"
#include "core/storage/storage.h"

namespace rackpanel {
namespace {

RoomEdit keyEdit(const QString &text, const std::function<Result<>(QList<WebKey> &)> &change)
{
    return [text, change](Draft &draft) -> Result<> {
        const Room &room = draft.room();
        const KeyRing ring(room.path.file);
        // A file that is there and cannot be read must not count as having no keys.
        Result<QList<WebKey>> keys =
            room.keys.isNull() ? ring.read() : parseKeys(room.keys.bytes(), ring.path());
        if (Result<> changed = keys ? change(*keys) : keys.error(); !changed)
            return changed;
        draft.change({.path = ring.path(),
                      .before = room.keys.digest(),
                      .after = FileImage(toBytes(*keys)),
                      .isSecret = true});
        draft.say(text);
        return {};
    };
}

} // namespace

RoomEdit addWebKey(const QString &key, const QString &name, Scope may,
                   const std::optional<QString> &group)
{
    const RoomEdit add =
        keyEdit(Text::tr("Added the web key \"%1\"").arg(name.simplified()),
                [=](QList<WebKey> &keys) { return addKeyTo(keys, key, name, may, group); });
    return
        [add, group](Draft &draft) {
            if (group
                && std::ranges::none_of(draft.room().presets.groups(),
                                        std::bind_front(sameName, *group)))
                draft.plan().cautions
                    << Text::tr("No preset is in the group \"%1\" yet, so this key can do nothing.")
                           .arg(*group);
            return add(draft);
        };
}

RoomEdit removeWebKey(const QString &name)
{
    return keyEdit(Text::tr("Removed the web key \"%1\"").arg(name),
                   [name](QList<WebKey> &keys) { return removeKeyFrom(keys, name); });
}

QString ownPasswordFile(const QString &rackFile)
{
    return dataFileOf(rackFile, "passwords", ".txt");
}

void storePassword(Draft &draft, const QString &password)
{
    const QString path = ownPasswordFile(draft.room().path.file);
    draft.change({.path = path,
                  .before = digestOfFile(path),
                  .after = FileImage(password.toUtf8() + '\n'),
                  .isSecret = true});
    draft.say(Text::tr("Changed the settings and the password of MQTT"));
}

} // namespace rackpanel
