#include "tests/support/broker.h"
#include "tests/support/http_client.h"
#include "tests/support/suite.h"
#include "tests/ui_support/open_window.h"

#include <QComboBox>
#include <QLineEdit>
#include <QListWidget>
#include <QTreeWidget>
#include <QUrl>

using namespace rackpanel;
using namespace rackpanel::test;
using namespace rackpanel::test::user;

/// The dialogs of the network services.
class ServicesTest : public QObject
{
    Q_OBJECT

private slots:
    void videohubPageServesAndShowsItsClients()
    {
        Venue app;
        pick({"Rack", "Videohub Server"});
        QWidget *page = dialog("Videohub Server");
        QCOMPARE(shown(page, "status"), "The server is off.");
        QCOMPARE(rows(find<QListWidget>(page, "switchers")), {"Hall"});
        QCOMPARE(rows(find<QTreeWidget>(page, "inputs")).value(4), "5 | Camera | Hall, input 5");
        click("Serve the switchers as a Blackmagic Videohub");
        type(find(page, "listen"), "0.0.0.0:0");
        click("Apply");
        VERIFY_HAS(shown(page, "error"), "allow");
        type(find(page, "listen"), "127.0.0.1:0");
        click("Apply");
        AWAIT_HAS(shown(page, "status"), "Listening on port");

        QTcpSocket client;
        client.connectToHost(QHostAddress::LocalHost,
                             shown(page, "status").section(' ', 3, 3).chopped(1).toUShort());
        client.write("VIDEO OUTPUT ROUTING:\n0 4\n\nVIDEO OUTPUT LOCKS:\n0 O\n\n");
        QTRY_COMPARE(app.cellState("hall", 5, 1), "routed, locked");
        QTRY_COMPARE(rows(page->findChild<QListWidget *>("clients")).join(""), "127.0.0.1");
        click("Close");

        app.clickCell("hall", 2, 1);
        AWAIT_HAS(app.notice(), "127.0.0.1");
        press(Qt::CTRL | Qt::Key_L);
        QTRY_COMPARE(app.cellState("hall", 5, 1), "routed");
    }

    void aPhoneScansItsKeyAndLosesIt()
    {
        SKIP_ON_WINDOWS("the web server");
        const Venue app;
        pick({"Rack", "Phones and Tablets"});
        QWidget *page = dialog("Phones and Tablets");
        QCOMPARE(shown(page, "status"), "The server is off.");
        click("Serve the page, and commands over HTTP");
        type(find<QComboBox>(page, "listen")->lineEdit(), "everywhere");
        click("Apply");
        VERIFY_HAS(shown(page, "error"), "not an address");
        type(find<QComboBox>(page, "listen")->lineEdit(), "127.0.0.1:0");
        click("Add Key");
        VERIFY_HAS(shown(page, "error"), "needs a name");
        AWAIT_HAS(shown(page, "status"), "Listening on port");
        type(find(page, "name"), "Dr <b>Ada");
        click("Add Key");
        VERIFY_HAS(shown(page, "caution"), "this computer only");

        QVERIFY(page->grab().save(app.files.path("screen.png")));
        const QString link =
            Program({"--quiet", "--raw", "--nodbus", "screen.png"}, app.files.path(), "zbarimg")
                .finish()
                .out.trimmed();
        QCOMPARE(link, find<QLineEdit>(page, "link")->text());
        const QUrl url(link);
        const auto port = static_cast<quint16>(url.port());
        const QByteArray key = url.fragment().section('=', 1).toUtf8();
        QCOMPARE(HttpClient(port)
                     .ask(HttpClient::request("POST recall", key, R"({"preset": "Show"})"))
                     .status,
                 200);
        QTRY_COMPARE(app.cellState("hall", 5, 1), "routed");
        QVERIFY(!app.files.read("rack.json").contains(key));

        HttpClient phone(port);
        phone.ask(HttpClient::request("GET events", key));
        auto *keys = find<QTreeWidget>(page, "keys");
        AWAIT_HAS(rows(keys).join(""), "| 127.0.0.1");
        VERIFY_HAS(rows(keys).join(""), "Dr <b>Ada | recall |");
        clickRow(keys, "Dr <b>Ada");
        click(find(page, "remove"));
        dialog("Remove Key");
        click("Remove");
        QVERIFY(phone.isDropped());
        QCOMPARE(find<QLineEdit>(page, "link")->text(), "");
    }

    void theBridgeIsTestedSetUpAndShown()
    {
        SKIP_ON_WINDOWS("the MQTT bridge");
        const Broker broker(Broker::Guard::Password);
        const Venue app;
        pick({"Rack", "MQTT and Home Assistant"});
        QWidget *page = dialog("MQTT");
        QCOMPARE(shown(page, "status"), "The bridge is off.");
        type(find(page, "broker"), "mqtt://hall:sesame@127.0.0.1");
        click("Apply");
        VERIFY_HAS(shown(page, "error"), "must hold no user or password");
        type(find(page, "broker"), broker.address());
        type(find(page, "username"), "hall");
        type(find(page, "password"), "wrong");
        click("Test");
        AWAIT_HAS(shown(page, "verdict"), "refused the user name or password");
        type(find(page, "password"), "sesame");
        click("Test");
        AWAIT_HAS(shown(page, "verdict"), "accepts this login");
        QVERIFY(!app.files.read("rack.json").contains("mqtt"));

        click("Publish this rack's state to an MQTT broker");
        type(find(page, "topic"), "rooms/#");
        click("Apply");
        VERIFY_HAS(shown(page, "error"), "cannot be a topic");
        type(find(page, "topic"), "rooms/hall");
        click("Take commands: whoever may publish there can switch");
        click("Apply");
        AWAIT_HAS(shown(page, "status"), "Connected as rooms/hall, and taking commands.");
        QVERIFY(!app.files.read("rack.json").contains("sesame"));
        QCOMPARE(QFile::permissions(app.seat().config().mqtt.login.passwordFile) & 0x77,
                 QFile::Permissions());
        QVERIFY(Listener(broker).hears("rooms/hall/status", "online"));
        broker.publish("rooms/hall/recall", "Show");
        QTRY_COMPARE(app.cellState("hall", 5, 1), "routed");
        broker.program->stop(Signal::Kill);
        AWAIT_HAS(shown(page, "status"), "is not connected");
    }
};

RACKPANEL_SUITE(ServicesTest)
#include "services_test.moc"
