#pragma once

#include "core/rack/rack.h"

#include <QTest>

/// Makes a call that takes a callback synchronous, by running the event loop until it completes.
namespace rackpanel::test {

template <typename T = std::monostate, typename Start>
Result<T> resultOfCall(const Start &start)
{
    const auto result = std::make_shared<std::optional<Result<T>>>();
    start([result](const Result<T> &given) { *result = given; });
    std::ignore = QTest::qWaitFor([result] { return result->has_value(); }, 20'000);
    return result->value_or(Error{"It never ended."});
}

inline Result<> edit(RoomDocument &document, const RackEdit &change)
{
    return resultOfCall([&](const auto &done) { document.edit(change, "test", done); });
}

inline Result<Saved> editRoom(RoomDocument &document, const RoomEdit &change)
{
    return resultOfCall<Saved>([&](const auto &done) {
        document.writer().edit({std::bind_front(planOf, change), "test"}, done);
    });
}

inline Result<> editDevice(RoomDocument &document, const QString &id,
                           const std::function<void(DeviceConfig &)> &change)
{
    return edit(document, deviceEdit(id, change));
}

inline Result<> setLocked(Rack &rack, const QString &id, ChannelSet numbers, bool locked)
{
    return resultOfCall(
        [&](const auto &done) { rack.locks().setLocked(id, numbers, locked, "test", done); });
}

/// The rack's presets, reloaded from disk.
inline const PresetIndex &presetsOf(Rack &rack)
{
    std::ignore = resultOfCall([&](const auto &done) { rack.presets().refresh(done); });
    return rack.presets().index();
}

} // namespace rackpanel::test
