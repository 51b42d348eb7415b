#include "core/device/card_jobs.h"

namespace rackpanel {
namespace {

/// Reads, writes only what differs (it is EEPROM), and reads back.
class SettingJob : public CardJob
{
public:
    using CardJob::CardJob;

protected:
    /// Writes, and then begins again with the reading.
    void correct(const k8090::Packet &write)
    {
        if (m_writes++ < attempts)
            store(write, [this] { begin(); });
        else
            finishAsRefused(RelayCard::tr("The card did not store the setting. Try again; if that "
                                          "fails, its memory may be worn out."));
    }

private:
    int m_writes = 0;
};

class DelayJob final : public SettingJob
{
public:
    DelayJob(RelayCard &card, ChannelSet relays, std::chrono::seconds delay)
        : SettingJob(card), m_relays(relays), m_delay(delay)
    {
    }

private:
    void begin() override
    {
        askTimes(m_relays, k8090::DelayKind::Stored, [this] { compare(); });
    }

    void compare()
    {
        const ChannelSet different =
            m_relays.where([this](int relay) { return card().delay(relay) != m_delay; });
        if (different.isEmpty())
            finish();
        else
            correct(k8090::Packet::ofTime(k8090::Command::SetDelay, different, m_delay));
    }

    ChannelSet m_relays;
    std::chrono::seconds m_delay;
};

class ButtonModesJob final : public SettingJob
{
public:
    ButtonModesJob(RelayCard &card, QMap<int, ButtonMode> modes)
        : SettingJob(card), m_modes(std::move(modes))
    {
    }

private:
    void begin() override { readModes(attempts); }

    /// An echo of the query reads as "all disabled", and writing that back would disable every
    /// other button. So that answer is read again, each time after a heartbeat to expose echoes.
    void readModes(int readings)
    {
        const auto isDisabled = [this](int button) {
            return card().buttonMode(button) == ButtonMode::Disabled;
        };
        const Next judge = [this, readings, isDisabled] {
            if (readings > 1 && std::ranges::all_of(k8090::allRelays.numbers(), isDisabled))
                readModes(readings - 1);
            else
                compare();
        };
        ping([this, judge] { ask({k8090::Command::ButtonModes}, judge); });
    }

    void compare()
    {
        // The command writes all eight, so the others keep what the card just reported.
        k8090::ButtonModes wanted{};
        bool different = false;
        int button = 0;
        for (ButtonMode &mode : wanted) {
            const ButtonMode held = *card().buttonMode(++button);
            mode = m_modes.value(button, held);
            different |= mode != held;
        }
        if (different)
            correct(k8090::Packet::ofModes(k8090::Command::SetButtonModes, wanted));
        else
            finish();
    }

    QMap<int, ButtonMode> m_modes;
};

class FactoryResetJob final : public CardJob
{
public:
    using CardJob::CardJob;

private:
    void begin() override
    {
        ping([this] { store({k8090::Command::FactoryReset}, [this] { readBack(); }); });
    }

    void readBack()
    {
        askTimes(k8090::allRelays, k8090::DelayKind::Stored,
                 [this] { ask({k8090::Command::ButtonModes}, [this] { judge(); }); });
    }

    void judge()
    {
        const auto isReset = [this](int number) {
            return card().delay(number) == k8090::factoryDelay
                   && card().buttonMode(number) == ButtonMode::Toggle;
        };
        if (relaysOn().isEmpty() && std::ranges::all_of(k8090::allRelays.numbers(), isReset))
            finish();
        else
            finishAsRefused(
                RelayCard::tr("The card is not in its factory state after the reset. Try again."));
    }
};

} // namespace

std::unique_ptr<DeviceJob> delayJob(RelayCard &card, ChannelSet relays, std::chrono::seconds delay)
{
    return std::make_unique<DelayJob>(card, relays, delay);
}

std::unique_ptr<DeviceJob> buttonModesJob(RelayCard &card, const QMap<int, ButtonMode> &modes)
{
    return std::make_unique<ButtonModesJob>(card, modes);
}

std::unique_ptr<DeviceJob> factoryResetJob(RelayCard &card)
{
    return std::make_unique<FactoryResetJob>(card);
}

} // namespace rackpanel
