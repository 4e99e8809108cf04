<?xml version="1.0"?>
<!-- A small made-up arm: two turning joints and a lift, with a two-finger gripper. -->
<robot name="arm">
  <link name="base">
    <collision>
      <origin xyz="0 0 0.15"/>
      <geometry><cylinder radius="0.06" length="0.3"/></geometry>
    </collision>
  </link>
  <joint name="shoulder" type="revolute">
    <parent link="base"/>
    <child link="upper_arm"/>
    <origin xyz="0 0 0.35"/>
    <axis xyz="0 0 1"/>
    <limit lower="-2.9" upper="2.9" velocity="2.5" effort="40"/>
  </joint>
  <link name="upper_arm">
    <collision>
      <origin xyz="0.15 0 0"/>
      <geometry><box size="0.38 0.08 0.06"/></geometry>
    </collision>
  </link>
  <joint name="elbow" type="revolute">
    <parent link="upper_arm"/>
    <child link="forearm"/>
    <origin xyz="0.3 0 0.07"/>
    <axis xyz="0 0 1"/>
    <limit lower="-2.4" upper="2.4" velocity="3" effort="20"/>
  </joint>
  <link name="forearm">
    <collision>
      <origin xyz="0.125 0 0" rpy="0 1.5708 0"/>
      <geometry><cylinder radius="0.03" length="0.25"/></geometry>
    </collision>
  </link>
  <joint name="lift" type="prismatic">
    <parent link="forearm"/>
    <child link="quill"/>
    <origin xyz="0.25 0 0"/>
    <axis xyz="0 0 -1"/>
    <limit lower="0" upper="0.2" velocity="0.5" effort="100"/>
  </joint>
  <link name="quill">
    <collision>
      <origin xyz="0 0 0.05"/>
      <geometry><cylinder radius="0.012" length="0.3"/></geometry>
    </collision>
  </link>
  <joint name="flange" type="fixed">
    <parent link="quill"/>
    <child link="hand"/>
    <origin xyz="0 0 -0.11" rpy="3.14159265 0 0"/>
  </joint>
  <link name="hand">
    <collision>
      <geometry><box size="0.03 0.08 0.02"/></geometry>
    </collision>
  </link>
  <joint name="left" type="prismatic">
    <parent link="hand"/>
    <child link="left_finger"/>
    <axis xyz="0 1 0"/>
    <limit lower="0.005" upper="0.035" velocity="0.1" effort="30"/>
  </joint>
  <link name="left_finger">
    <collision>
      <origin xyz="0 0 0.035"/>
      <geometry><box size="0.015 0.008 0.05"/></geometry>
    </collision>
  </link>
  <joint name="right" type="prismatic">
    <parent link="hand"/>
    <child link="right_finger"/>
    <axis xyz="0 -1 0"/>
    <limit lower="0.005" upper="0.035" velocity="0.1" effort="30"/>
    <mimic joint="left"/>
  </joint>
  <link name="right_finger">
    <collision>
      <origin xyz="0 0 0.035"/>
      <geometry><box size="0.015 0.008 0.05"/></geometry>
    </collision>
  </link>
</robot>
