#include "core/platform/pseudo_terminal.h"

#include <QFileInfo>
#include <QSocketNotifier>

#include <array>
#include <cstdlib>
#include <fcntl.h>
#include <sys/ioctl.h>
#include <termios.h>
#include <unistd.h>

namespace rackpanel {
namespace {

constexpr std::array<std::pair<int, speed_t>, 8> terminalSpeeds{{{1200, B1200},
                                                                 {2400, B2400},
                                                                 {4800, B4800},
                                                                 {9600, B9600},
                                                                 {19200, B19200},
                                                                 {38400, B38400},
                                                                 {57600, B57600},
                                                                 {115200, B115200}}};

class UnixPseudoTerminal final : public PseudoTerminal
{
public:
    UnixPseudoTerminal() = default;
    ~UnixPseudoTerminal() override;
    Q_DISABLE_COPY_MOVE(UnixPseudoTerminal)

    Result<> open(int baud, const QString &link);
    QString path() const override { return m_link.isEmpty() ? m_node : m_link; }
    int baud() const override;
    void write(QByteArrayView bytes) const override;

private:
    void read();

    int m_master = -1;
    int m_slave = -1;
    QString m_node;
    QString m_link;
    std::unique_ptr<QSocketNotifier> m_notifier;
};

Result<> UnixPseudoTerminal::open(int baud, const QString &link)
{
    m_master = ::posix_openpt(O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
    std::array<char, 128> name{};
    if (m_master >= 0 && ::grantpt(m_master) == 0 && ::unlockpt(m_master) == 0
        && ::ptsname_r(m_master, name.data(), name.size()) == 0) {
        // Holding the client's end too keeps the terminal from hanging up between clients.
        m_slave = ::open(name.data(), O_RDWR | O_NOCTTY | O_CLOEXEC);
    }
    termios settings{};
    if (m_slave < 0 || ::tcgetattr(m_slave, &settings) != 0)
        return Error{tr("No pseudo-terminal could be opened: %1.").arg(qt_error_string())};
    ::cfmakeraw(&settings);
    for (const auto &[rate, speed] : terminalSpeeds) {
        if (rate == baud)
            ::cfsetspeed(&settings, speed);
    }
    ::tcsetattr(m_slave, TCSANOW, &settings);
    m_node = QString::fromLocal8Bit(name.data());

    if (!link.isEmpty()) {
        // Only a link that an earlier simulator left behind may be replaced.
        if (QFileInfo(link).symLinkTarget().startsWith(QFileInfo(m_node).path() + '/'))
            QFile::remove(link);
        if (QFile node(m_node); !node.link(link))
            return Error{tr("The link %1 cannot be made: %2. Choose another path.")
                             .arg(link, node.errorString())};
        m_link = link;
    }

    m_notifier = std::make_unique<QSocketNotifier>(m_master, QSocketNotifier::Read);
    connect(m_notifier.get(), &QSocketNotifier::activated, this, &UnixPseudoTerminal::read);
    return {};
}

UnixPseudoTerminal::~UnixPseudoTerminal()
{
    m_notifier.reset();
    if (!m_link.isEmpty() && QFileInfo(m_link).symLinkTarget() == m_node)
        QFile::remove(m_link);
    for (const int descriptor : {m_slave, m_master}) {
        if (descriptor >= 0)
            ::close(descriptor);
    }
}

int UnixPseudoTerminal::baud() const
{
    termios settings{};
    ::tcgetattr(m_slave, &settings);
    const auto *const found = std::ranges::find(terminalSpeeds, ::cfgetospeed(&settings),
                                                &std::pair<int, speed_t>::second);
    return found == terminalSpeeds.end() ? 0 : found->first;
}

void UnixPseudoTerminal::write(QByteArrayView bytes) const
{
    std::ignore = ::write(m_master, bytes.data(), static_cast<size_t>(bytes.size()));
}

void UnixPseudoTerminal::read()
{
    // A client that is killed would otherwise leave the terminal in exclusive mode for good.
    ::ioctl(m_slave, TIOCNXCL);
    std::array<char, 1024> buffer{};
    if (const ssize_t size = ::read(m_master, buffer.data(), buffer.size()); size > 0)
        emit received(QByteArray(buffer.data(), size));
}

} // namespace

Result<std::unique_ptr<PseudoTerminal>> PseudoTerminal::create(int baud, const QString &link)
{
    auto terminal = std::make_unique<UnixPseudoTerminal>();
    if (const Result<> opened = terminal->open(baud, link); !opened)
        return opened.error();
    return std::unique_ptr<PseudoTerminal>(std::move(terminal));
}

} // namespace rackpanel
