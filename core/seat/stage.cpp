#include "core/seat/stage.h"

namespace rackpanel {

Stage::Key Stage::keyOf(const Change &change)
{
    return {change.device, change.number,
            change.isSetting() ? std::optional(change.action.index()) : std::nullopt};
}

std::optional<Action> Stage::staged(const QString &device, int number) const
{
    const auto place = m_places.find({device, number, std::nullopt});
    return place == m_places.end() ? std::nullopt
                                   : std::optional(m_changes.at(place->second).action);
}

void Stage::add(const QList<Change> &changes)
{
    for (const Change &change : changes) {
        const auto [place, isNew] = m_places.try_emplace(keyOf(change), m_changes.size());
        if (isNew)
            m_changes << change;
        else
            m_changes[place->second] = change;
    }
    emit changed();
}

void Stage::remove(const QString &device, int number)
{
    if (const auto gone = m_places.extract({device, number, std::nullopt})) {
        m_changes.removeAt(gone.mapped());
        for (auto &[key, place] : m_places)
            place -= place > gone.mapped() ? 1 : 0;
    }
    emit changed();
}

QList<Change> Stage::take()
{
    m_places.clear();
    QList<Change> taken = std::exchange(m_changes, {});
    if (!taken.isEmpty())
        emit changed();
    return taken;
}

} // namespace rackpanel
