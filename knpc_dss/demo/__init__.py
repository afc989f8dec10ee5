"""An invented company to try the product on."""

from knpc_dss.demo.company import create_company as create_company
from knpc_dss.demo.story import demo_logins as demo_logins
from knpc_dss.demo.story import demo_password as demo_password
from knpc_dss.demo.story import load_demo as load_demo
from knpc_dss.demo.story import publish_first_roster as publish_first_roster
