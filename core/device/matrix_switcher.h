#pragma once

#include "core/device/device.h"

namespace rackpanel {

/// A video switcher of any protocol. A Reading's values are inputs, or offInput.
class MatrixSwitcher final : public Device
{
    Q_OBJECT

public:
    MatrixSwitcher(const Model &model, int machine, Line &line, QObject *parent = nullptr);

    /// The code that the unit reports as its type, if its protocol has one.
    std::optional<int> machineType() const { return m_type; }

    /// Connects `input` to each of `outputs`. More than one output must be all of them, on a model
    /// for which routesAll() holds.
    void route(int input, ChannelSet outputs, const CommandOptions &options);
    bool routesAll() const { return m_codec.traits().routesAll; }

private:
    class ReadJob;
    class RouteJob;

    std::vector<std::unique_ptr<DeviceJob>> readJobs(Depth depth) override;
    void hear(QByteArrayView frame) override;
    Match answersHeartbeat(QByteArrayView frame) const override;
    int heartbeatFrames() const override;
    void forget() override { m_type.reset(); }
    /// The outputs that a query for `output` is answered for.
    ChannelSet answeredWith(int output) const;
    Exchange statusQuery(int output) const;

    const SwitcherCodec &m_codec;
    std::optional<int> m_type;
    /// Until then, a "done" or "refused" may belong to an earlier command.
    Duration m_repliesUnclearUntil = Duration::min();
};

} // namespace rackpanel
