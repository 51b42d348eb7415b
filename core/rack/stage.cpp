#include "core/rack/stage.h"

namespace rackpanel {

std::optional<Action> Stage::staged(const QString &device, int number) const
{
    const auto place = std::ranges::find_if(m_changes, [&](const Change &change) {
        return change.number == number && !change.isSetting() && change.device == device;
    });
    return place == m_changes.end() ? std::nullopt : std::optional(place->action);
}

void Stage::add(const QList<Change> &changes)
{
    for (const Change &change : changes) {
        m_changes.removeIf([&change](const Change &old) {
            const bool sameSort =
                change.isSetting() ? old.action.index() == change.action.index() : !old.isSetting();
            return old.number == change.number && sameSort && old.device == change.device;
        });
        m_changes << change;
    }
    emit changed();
}

void Stage::remove(const QString &device, int number)
{
    m_changes.removeIf([&](const Change &change) {
        return change.number == number && !change.isSetting() && change.device == device;
    });
    emit changed();
}

QList<Change> Stage::take()
{
    QList<Change> taken = std::exchange(m_changes, {});
    if (!taken.isEmpty())
        emit changed();
    return taken;
}

} // namespace rackpanel
