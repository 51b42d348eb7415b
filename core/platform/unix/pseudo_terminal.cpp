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

} // namespace

Result<std::unique_ptr<PseudoTerminal>> PseudoTerminal::create(int baud, const QString &link)
{
    std::unique_ptr<PseudoTerminal> terminal(new PseudoTerminal);
    const int master = terminal->m_master =
        ::posix_openpt(O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
    std::array<char, 128> name{};
    if (master >= 0 && ::grantpt(master) == 0 && ::unlockpt(master) == 0
        && ::ptsname_r(master, name.data(), name.size()) == 0) {
        // Holding the client's end too keeps the terminal from hanging up between clients.
        terminal->m_slave = ::open(name.data(), O_RDWR | O_NOCTTY | O_CLOEXEC);
    }
    termios settings{};
    if (terminal->m_slave < 0 || ::tcgetattr(terminal->m_slave, &settings) != 0)
        return Error{tr("No pseudo-terminal could be opened: %1.").arg(qt_error_string())};
    ::cfmakeraw(&settings);
    for (const auto &[rate, speed] : terminalSpeeds) {
        if (rate == baud)
            ::cfsetspeed(&settings, speed);
    }
    ::tcsetattr(terminal->m_slave, TCSANOW, &settings);
    terminal->m_node = QString::fromLocal8Bit(name.data());

    if (!link.isEmpty()) {
        // Only a link that an earlier simulator left behind may be replaced.
        if (QFileInfo(link).symLinkTarget().startsWith(QFileInfo(terminal->m_node).path() + '/'))
            QFile::remove(link);
        if (QFile node(terminal->m_node); !node.link(link))
            return Error{tr("The link %1 cannot be made: %2. Choose another path.")
                             .arg(link, node.errorString())};
        terminal->m_link = link;
    }

    terminal->m_notifier = std::make_unique<QSocketNotifier>(master, QSocketNotifier::Read);
    connect(terminal->m_notifier.get(), &QSocketNotifier::activated, terminal.get(),
            &PseudoTerminal::read);
    return terminal;
}

PseudoTerminal::~PseudoTerminal()
{
    m_notifier.reset();
    if (!m_link.isEmpty() && QFileInfo(m_link).symLinkTarget() == m_node)
        QFile::remove(m_link);
    for (const int descriptor : {m_slave, m_master}) {
        if (descriptor >= 0)
            ::close(descriptor);
    }
}

int PseudoTerminal::baud() const
{
    termios settings{};
    ::tcgetattr(m_slave, &settings);
    const auto *const found = std::ranges::find(terminalSpeeds, ::cfgetospeed(&settings),
                                                &std::pair<int, speed_t>::second);
    return found == terminalSpeeds.end() ? 0 : found->first;
}

void PseudoTerminal::write(QByteArrayView bytes) const
{
    [[maybe_unused]] const ssize_t written =
        ::write(m_master, bytes.data(), static_cast<size_t>(bytes.size()));
}

void PseudoTerminal::read()
{
    // A client that is killed would otherwise leave the terminal in exclusive mode for good.
    ::ioctl(m_slave, TIOCNXCL);
    std::array<char, 1024> buffer{};
    if (const ssize_t size = ::read(m_master, buffer.data(), buffer.size()); size > 0)
        emit received(QByteArray(buffer.data(), size));
}

} // namespace rackpanel
